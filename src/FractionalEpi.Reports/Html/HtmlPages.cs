using System.Reflection;
using FractionalEpi.Verification.Analysis;
using FractionalEpi.Verification.Claims;
using FractionalEpi.Verification.Exploration;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Web;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging.Abstractions;

namespace FractionalEpi.Reports.Html;

/// <summary>Self-contained pages. Razor escapes all text unless it is marked as markup.</summary>
internal static class HtmlPages
{
    public static string Verification(Report report) => Render("Verification report", VerificationView.Page(report));

    public static string Analysis(ModelAnalysis analysis) =>
        Render(analysis.Study.Title.Length > 0 ? analysis.Study.Title : "Model analysis", AnalysisView.Page(analysis));

    public static string Exploration(
        Report report,
        IReadOnlyList<HypothesisTrial> trials,
        IReadOnlyList<string> findings,
        Figure? map
    ) => Render("Where the claim fails", ExplorationView.Page(report, trials, findings, map));

    public static MarkupString Resource(string name)
    {
        using var reader = new StreamReader(Assembly.GetExecutingAssembly().GetManifestResourceStream(name)!);
        return new(reader.ReadToEnd());
    }

    private static string Render(string title, RenderFragment content)
    {
        using ServiceProvider services = new ServiceCollection()
            .AddSingleton<System.Text.Encodings.Web.HtmlEncoder>(
                System.Text.Encodings.Web.HtmlEncoder.Create(System.Text.Unicode.UnicodeRanges.All)
            )
            .BuildServiceProvider();
        using var renderer = new HtmlRenderer(services, NullLoggerFactory.Instance);
        var parameters = ParameterView.FromDictionary(
            new Dictionary<string, object?> { [nameof(Document.Title)] = title, [nameof(Document.Body)] = content }
        );
        return renderer
            .Dispatcher.InvokeAsync(async () =>
                (await renderer.RenderComponentAsync<Document>(parameters)).ToHtmlString()
            )
            .GetAwaiter()
            .GetResult();
    }
}
