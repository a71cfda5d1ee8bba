using Dapper;

namespace Carryover.Tests.Clusters;

[Collection(Cluster.Collection)]
[Acceptance]
public sealed class BudgetFailureTests : IDisposable
{
    private const int Sites = 4;

    // The sharing takes milliseconds, so the store itself holds each unit back, and tells whose it is.
    private const string HoldUnits = """
        create table held (unit int);
        insert into held values (1), (4), (7);
        create sequence holder;
        create function hold() returns trigger language plpgsql as $$
        begin
            if exists (select from held where unit = new.unit) then
                perform setval('holder', new.unit * 100000 + substring(new.silo from ':([0-9]+)')::int);
                while exists (select from held where unit = new.unit) loop
                    perform pg_sleep(0.05);
                end loop;
                raise 'its silo has been killed';
            end if;
            return new;
        end $$;
        create trigger hold before insert on results for each row execute function hold();
        """;

    private readonly Sandbox _box = new();

    public void Dispose() => _box.Dispose();

    [Fact]
    public async Task A_budget_gives_the_same_bytes_with_a_silo_killed_in_each_stage()
    {
        _box.Write(
            "history.csv",
            Made.Counts(Made.OfficeHours, sites: [.. Enumerable.Range(0, Sites).Select(site => $"Site {site}")])
        );
        string[] plan = ["plan", "history.csv", "--days", "1", "--budget", "170h"];
        await _box.Ok([.. plan, "--out", "here"]);
        using var cluster = await Cluster.Start(_box, silos: 3);
        await Sql(HoldUnits);
        var client = _box.Start([.. plan, "--server", cluster.Url, "--out", "there"]);

        List<(int Unit, int Port)> killed = [];
        foreach (int unit in new[] { 1, Sites, Sites + 3 })
        {
            await Wait.Until(
                async () => await Sql("select last_value from holder") / 100_000 == unit,
                $"{unit} is held"
            );
            int port = (int)(await Sql("select last_value from holder") % 100_000);
            cluster.Silos.Single(silo => silo.Port == port).Process.Kill();
            killed.Add((unit, port));
            await Sql($"delete from held where unit = {unit}");
            await (killed.Count < 3 ? cluster.StartSilo() : Task.CompletedTask);
        }

        var ended = await client.Ended;
        Assert.True(ended.Code == 0, ended.Error);
        _box.AssertSameFiles("here", "there");
        foreach (var (unit, port) in killed)
        {
            Assert.Equal(
                1,
                await Sql($"select count(*) from results where unit = {unit} and silo not like '%:{port}%'")
            );
        }

        Task<long> Sql(string sql) =>
            cluster.Store.Use(connection => connection.ExecuteScalarAsync<long>(sql), default);
    }
}
