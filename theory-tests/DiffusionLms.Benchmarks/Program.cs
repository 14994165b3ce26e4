using DiffusionLms.Benchmarks;

AccuracyStudy.Run(int.Parse(args[0], null));
