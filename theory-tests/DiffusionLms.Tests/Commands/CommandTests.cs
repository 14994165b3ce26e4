using System.Text.Json.Nodes;
using DiffusionLms.Numerics;

namespace DiffusionLms.Tests;

public class CommandTests : Workspace
{
    [
        Theory,
        InlineData("init"),
        InlineData("bounds"),
        InlineData("predict"),
        InlineData("simulate"),
        InlineData("run"),
        InlineData("report"),
        InlineData("validate"),
        InlineData("tune")
    ]
    public void Help_has_examples(string command) =>
        Says(Dlms(command, "--help").Output, $"Examples:\n  dlms {command}");

    [Fact]
    public void The_version_names_the_managed_fallback_the_vector_width_and_the_threads() =>
        Says(
            Dlms("--version").Output,
            "provider: Managed",
            $"{Lanes.WidestBits} bits",
            $"threads: {Environment.ProcessorCount}"
        );

    [Fact]
    public void Init_writes_a_scenario_that_validates_and_never_overwrites()
    {
        Assert.Equal(0, Dlms("init", At("s.toml")).Status);
        Assert.Equal(
            [true, true],
            Dlms("validate", At("s.toml"), "--json").Curves.Select(curve => (bool?)curve["agrees"])
        );
        Assert.Equal(2, Dlms("init", Save("mine.toml", "mine")).Status);
        Assert.Equal("mine", File.ReadAllText(At("mine.toml")));
    }

    [Theory]
    [
        InlineData("predict nowhere.toml", "nowhere.toml: no such file"),
        InlineData("simulate S --trials 0", "--trials is \"0\""),
        InlineData("simulate S --seed x", "--seed is \"x\"")
    ]
    [
        InlineData("predict S --model finest", "finest"),
        InlineData("predict S --at 300", "--at is 300"),
        InlineData("predict --jsno", "Did you mean \"--json\""),
        InlineData("predcit", "predcit")
    ]
    [
        InlineData("bounds", "--taps"),
        InlineData("bounds S --taps 4", "--taps cannot"),
        InlineData("bounds --taps 4 --variance -1", "--variance is \"-1\""),
        InlineData("report -o x", "--paper")
    ]
    [
        InlineData("tune S --over rho", "none of the algorithms"),
        InlineData("tune S --over mu=2:1", "rising"),
        InlineData("validate S --algorithm 3", "--algorithm is \"3\"")
    ]
    public void Bad_input_exits_2_and_is_named_on_standard_error(string line, string message)
    {
        Outcome outcome = Dlms([.. line.Split(' ').Select(word => word == "S" ? Save("s.toml", Small) : word)]);
        Assert.Equal((2, ""), (outcome.Status, outcome.Output));
        Says(outcome.Error, message);
    }

    [Fact]
    public void The_commands_print_what_the_library_computes()
    {
        string path = Save("s.toml", Small);
        var file = ScenarioFile.Load(path);
        Prediction prediction = Predictor.Predict(file.Scenario, file.Algorithms[0].Algorithm);
        Simulation run = Simulator.Run(
            file.Scenario,
            file.Algorithms[0].Algorithm,
            new SimulationOptions { Trials = 17, Seed = -4 }
        );
        JsonNode simulated = Dlms(
            "simulate",
            path,
            "--trials",
            "17",
            "--seed",
            "-4",
            "--threads",
            "3",
            "--json"
        ).Curves[0];
        Assert.Equal(prediction.Msd, Numbers(Dlms("predict", path, "--json").Curves[0]["msd"]));
        Assert.Equal(run.Msd, Numbers(simulated["msd"]));
        Close(run.Msd.Skip(240).Average(), (double)simulated["steady_msd"]);
        Says(Dlms("predict", path).Output, Wording.Decibels(prediction.SteadyMsd));
    }

    [Fact]
    public void A_curve_outside_the_papers_model_is_null_and_the_others_are_computed()
    {
        JsonNode[] curves = Dlms(
            "predict",
            Save("s.toml", Small + "[[algorithm]]\nname = \"cta-dlms\"\nmu = 0.05"),
            "--model",
            "paper",
            "--json"
        ).Curves;
        Assert.Equal(300, Numbers(curves[0]["msd"]).Length);
        Assert.Null(curves[1]["msd"]);
        Says(curves[1]["notes"].ToString(), "CTA");
    }

    [Theory, InlineData("predict"), InlineData("simulate")]
    public void Divergence_is_a_result(string command)
    {
        string path = Save("s.toml", Edited("mu = 0.05", "mu = 50"));
        Outcome json = Dlms(command, path, "--json");
        Outcome table = Dlms(command, path);
        Assert.Equal((0, 0), (json.Status, table.Status));
        Assert.Null(json.Curves[0]["steady_msd"]);
        Assert.NotEmpty(json.Curves[0]["notes"].AsArray());
        Assert.DoesNotMatch("NaN|Infinity", json.Output + table.Output);
    }

    [Fact]
    public void The_ladder_gives_each_limit_its_node_and_one_recommendation() =>
        Says(
            Dlms("bounds", "--taps", "8", "--variance", "1,2").Output,
            "mean square, (46)     0.1 ",
            "node 2",
            "independent regressors",
            "Recommended: μ = ",
            "do not hold for it"
        );

    [
        Theory,
        InlineData("predict", "past-limit"),
        InlineData("simulate", "trials-diverged"),
        InlineData("bounds", "past-limit")
    ]
    public void Every_note_has_a_code_beside_it(string command, string code)
    {
        Outcome outcome = Dlms(command, Save("s.toml", Edited("mu = 0.05", "mu = 5")), "--json");
        Assert.Equal(outcome.Curves[0]["notes"].AsArray().Count, outcome.Codes.Length);
        Assert.Contains(code, outcome.Codes);
    }

    [Fact]
    public void The_warm_up_runs_to_its_end_since_nothing_would_show_its_fault()
    {
        Assert.Single(Cli.WarmUp.ReadScenario());
        Assert.NotNull(Cli.WarmUp.FindLimits().NetworkMeanSquare);
    }
}
