using Carryover.Storage;
using Npgsql;

namespace Carryover.Tests.Clusters;

public sealed class ConnectionStringTests
{
    [Theory]
    [InlineData("connect_timeout=7", "Timeout=7")]
    [InlineData("application_name=my%20plans", "Application Name=my plans")]
    [InlineData("sslmode=verify-full&sslrootcert=/etc/ca.pem", "SSL Mode=VerifyFull;Root Certificate=/etc/ca.pem")]
    [InlineData("sslrootcert=system", "SSL Mode=VerifyFull")]
    [InlineData("channel_binding=require", "Channel Binding=Require")]
    [InlineData("target_session_attrs=read-write", "Target Session Attributes=read-write")]
    [InlineData("options=-c%20search_path%3Dplans", "Options=-c search_path=plans")]
    [InlineData("Maximum Pool Size=3", "Maximum Pool Size=3")]
    public void A_URL_may_have_libpqs_parameters(string query, string meaning)
    {
        string url = $"postgresql://me:p%40ss@db:6432/plans?{query}";
        var expected = new NpgsqlConnectionStringBuilder(
            $"Host=db;Port=6432;Database=plans;Username=me;Password=p@ss;{meaning}"
        );
        Assert.True(
            expected.EquivalentTo(PostgresConnectionString.Parse(url)),
            PostgresConnectionString.Parse(url).ConnectionString
        );
        new PostgresDatabase(url).Dispose();
    }

    [Theory]
    [InlineData("postgres://me:secret@db/plans?sslcrl=x", "the parameter 'sslcrl' is not supported")]
    [InlineData("postgres://me:secret@db/plans?channel_binding=secret", "'channel_binding' has a value")]
    [InlineData("postgres://me:secret@db/plans?target_session_attrs=standby", "cannot store jobs")]
    [InlineData("Host=db;Password=secret;Timeuot=3", "the parameter 'timeuot' is not supported")]
    public async Task A_refusal_names_the_parameter_and_no_value(string connection, string cause)
    {
        using var box = new Sandbox();
        var refused = await box.Run("gateway", "--database", connection, "--redis", "127.0.0.1:1");
        Assert.Equal(2, refused.Code);
        Assert.Contains(cause, refused.Error);
        Assert.DoesNotContain("secret", refused.Error);
    }
}
