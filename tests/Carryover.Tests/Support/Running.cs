using System.Diagnostics;
using System.Text;

namespace Carryover.Tests.Support;

public sealed record Ended(int Code, string Output, string Error);

/// <summary>A process that a test started.</summary>
public sealed class Running : IDisposable
{
    private readonly Process _process;
    private readonly StringBuilder _output = new(),
        _error = new();

    public Running(ProcessStartInfo info)
    {
        info.RedirectStandardInput = info.RedirectStandardOutput = info.RedirectStandardError = true;
        _process = new Process { StartInfo = info };
        _process.OutputDataReceived += (_, line) => Append(_output, line.Data);
        _process.ErrorDataReceived += (_, line) => Append(_error, line.Data);
        _process.Start();
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
        Ended = WaitForEnd();
    }

    public Task<Ended> Ended { get; }

    public StreamWriter Input => _process.StandardInput;

    public string Output => Read(_output);

    public string Error => Read(_error);

    public Task Says(string text, int times = 1) =>
        Wait.Until(
            () =>
                (Output + Error).Split(text).Length > times
                || (
                    Ended.IsCompleted
                        ? throw new InvalidOperationException($"It ended before saying '{text}': {Output}{Error}")
                        : false
                ),
            $"it says '{text}'"
        );

    /// <summary>Sends a signal, such as INT, TERM, STOP or CONT.</summary>
    public void Signal(string name)
    {
        Repository.Needs(!OperatingSystem.IsWindows(), "POSIX signals");
        using var kill = Process.Start("sh", ["-c", $"kill -{name} {_process.Id}"]);
        kill.WaitForExit();
    }

    public void Kill()
    {
        _process.Kill(entireProcessTree: true);
        _process.WaitForExit();
    }

    public void Dispose() => Kill();

    private static void Append(StringBuilder text, string line)
    {
        lock (text)
        {
            text.Append(line).Append(line is null ? "" : "\n");
        }
    }

    private static string Read(StringBuilder text)
    {
        lock (text)
        {
            return text.ToString();
        }
    }

    private async Task<Ended> WaitForEnd()
    {
        await _process.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(5));
        return new(_process.ExitCode, Output, Error);
    }
}
