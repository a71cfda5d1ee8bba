using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace Carryover.Core;

/// <summary>
/// The source of all spans and metrics. Nothing is recorded unless a host listens. No metric is labelled with a site.
/// </summary>
internal static class Telemetry
{
    public const string Name = "Carryover";

    public static ActivitySource Source { get; } = new(Name);

    public static Meter Meter { get; } = new(Name);

    /// <summary>
    /// A span within the current one. Work outside any span stays untraced, which is how traces are kept small.
    /// </summary>
    public static Activity? Child(string name) =>
        Activity.Current?.Source == Source ? Source.StartActivity(name) : null;

    /// <summary>A span within one that was begun elsewhere, if any was.</summary>
    public static Activity? Continue(string name, string? traceParent) =>
        ActivityContext.TryParse(traceParent, null, out var parent)
            ? Source.StartActivity(name, ActivityKind.Internal, parent)
            : null;
}
