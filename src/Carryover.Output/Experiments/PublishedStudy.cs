namespace Carryover.Output.Experiments;

/// <summary>
/// Thompson's (1993) Table 3, with the three misprints mended that the manual's page on the study lists.
/// </summary>
internal static class PublishedStudy
{
    private static readonly (string Factor, string Level, double[] Service, double[] Labor)[] Rows =
    [
        ("arrival_pattern", "unimodal", [85.70, 87.79], [1248.80, 1144.73]),
        ("arrival_pattern", "bimodal", [86.02, 88.48], [1368.94, 1291.88]),
        ("arrival_pattern", "trimodal", [85.24, 87.67], [1282.42, 1217.60]),
        ("arrival_pattern", "random", [86.38, 88.81], [1603.27, 1432.67]),
        ("arrival_variation", "0.2", [85.88, 87.93], [1396.16, 1281.05]),
        ("arrival_variation", "0.45", [85.79, 88.45], [1355.55, 1262.39]),
        ("service_rate", "6", [91.71, 92.04], [445.12, 428.04]),
        ("service_rate", "3", [88.22, 89.45], [796.09, 749.67]),
        ("service_rate", "1.5", [83.90, 86.96], [1473.09, 1377.83]),
        ("service_rate", "0.75", [79.52, 84.30], [2789.12, 2531.34]),
        ("service_cycle", "4", [87.22, 88.52], [1303.26, 1220.28]),
        ("service_cycle", "8", [84.83, 87.77], [1336.63, 1246.37]),
        ("service_cycle", "12", [85.23, 88.06], [1444.60, 1312.31]),
        ("service_cycle", "36", [86.06, 88.41], [1418.93, 1307.92]),
        ("service_variation", "0.15", [87.56, 88.84], [1285.80, 1206.30]),
        ("service_variation", "0.3", [84.11, 87.53], [1465.92, 1337.15]),
        ("wait_limit_minutes", "0.5", [84.06, 86.11], [1450.74, 1348.95]),
        ("wait_limit_minutes", "2", [84.87, 87.18], [1388.11, 1284.54]),
        ("wait_limit_minutes", "8", [88.57, 91.27], [1288.72, 1181.68]),
        ("history_days", "2", [84.19, 86.39], [1425.34, 1291.89]),
        ("history_days", "6", [86.29, 88.69], [1365.72, 1265.99]),
        ("history_days", "18", [87.02, 89.49], [1336.51, 1257.28]),
        ("flexibility", "low", [97.73, 97.23], [1859.21, 1660.01]),
        ("flexibility", "high", [73.94, 79.15], [892.50, 883.43]),
        ("overall", "all", [85.83, 88.19], [1375.86, 1271.72]),
    ];

    /// <summary>Each figure for the traditional method, then the effective.</summary>
    public static (double[] Service, double[] Labor)? For((string Factor, string Level) name) =>
        Array.Find(Rows, row => (row.Factor, row.Level) == name) is { Service: not null } found
            ? (found.Service, found.Labor)
            : null;
}
