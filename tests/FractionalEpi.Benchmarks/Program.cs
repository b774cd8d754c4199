using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using FractionalEpi.Benchmarks;
using Perfolizer.Horology;

switch (args)
{
    case ["search"]:
        WitnessSearch.Print();
        break;
    case ["median"]:
        ScalarBenchmarks.PrintMedian();
        break;
    case ["precision", var path]:
        WorkPrecision.Draw(path);
        break;
    default:
        Job job = Job
            .Default.WithToolchain(InProcessEmitToolchain.Instance)
            .WithWarmupCount(3)
            .WithIterationCount(5)
            .WithIterationTime(TimeInterval.FromMilliseconds(150));
        BenchmarkSwitcher.FromAssembly(typeof(WitnessSearch).Assembly).Run(args, DefaultConfig.Instance.AddJob(job));
        break;
}
