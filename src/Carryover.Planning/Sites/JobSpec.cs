namespace Carryover.Planning.Sites;

/// <summary>What the units of a job have in common.</summary>
/// <param name="Sites">The name of each input, in order.</param>
/// <param name="Warnings">About the files and settings as a whole.</param>
internal sealed record JobSpec(string[] Sites, string[] Warnings);
