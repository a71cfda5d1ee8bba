using Xunit.v3;

namespace Carryover.Tests.Support;

/// <summary>Marks a long run that `dotnet test` leaves to `dotnet test -p:TestSet=acceptance`.</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method)]
public sealed class AcceptanceAttribute : Attribute, ITraitAttribute
{
    public IReadOnlyCollection<KeyValuePair<string, string>> GetTraits() => [new("Set", "Acceptance")];
}
