using static DiffusionLms.Benchmarks.Bench;

namespace DiffusionLms.Benchmarks;

/// <summary>Today's times beside those of the release, from one program that is built against each.</summary>
internal static class ReleaseStudy
{
    private const int Rounds = 7;
    private const string LatestRelease = "68bc680";

    public static void Run(Bench bench)
    {
        Execute("bash", [Path.Combine(Root, ".ci", "build-release"), LatestRelease, bench.At("release")]);
        string today = bench.Publish(Path.Combine(Root, "theory-tests", "DiffusionLms.Released"), "today");
        string[] builds = [today, bench.At("release")];
        string[][] turns = [.. Enumerable.Repeat<string[]>(["time"], Repeats(Rounds)), ["time", "recording"]];
        var timings =
            from arguments in turns
            from build in builds
            from line in Execute(Path.Combine(build, "released"), arguments).Output.Trim().Split('\n')
            let cells = line.Split('\t')
            select (Job: cells[0], IsToday: build == today, Time: double.Parse(cells[1], null));
        Console.WriteLine("| Work | Today | Release | Today ÷ release |\n|---|---|---|---|");
        foreach (var job in timings.GroupBy(timing => timing.Job))
        {
            double now = job.Where(timing => timing.IsToday).Min(timing => timing.Time);
            double then = job.Where(timing => !timing.IsToday).Min(timing => timing.Time);
            Console.WriteLine($"| {job.Key} | {now:F1} ms | {then:F1} ms | {now / then:F2} |");
        }
    }
}
