using System.Text.Json.Nodes;
using Dispatch.Contracts;

namespace Dispatch.Server.OpenApi;

/// <summary>Example bodies. They fit each other, so they can be sent one after another from /swagger.</summary>
internal static class Examples
{
    private const string Battery = """
        {"id": "bess", "bus": "end", "ratedKva": 250, "capacityKwh": 500,
         "minSoc": 0.1, "maxSoc": 0.9, "initialSoc": 0.5}
        """;

    private static readonly Dictionary<Type, string> Bodies = new()
    {
        [typeof(Network)] = $$"""
            {"timeZone": "Europe/Zurich", "connection": {"bus": "station"},
             "buses": [{"id": "station", "nominalKv": 20}, {"id": "end", "nominalKv": 20}],
             "lines": [{"id": "feeder", "from": "station", "to": "end", "lengthKm": 3,
                        "resistanceOhmPerKm": 0.5, "reactanceOhmPerKm": 0.4, "ampacityA": 145}],
             "loads": [{"id": "village", "bus": "end", "ratedKw": 800, "powerFactor": 0.97}],
             "batteries": [{{Battery}}]}
            """,
        [typeof(Battery)] = Battery,
        [typeof(ProfileAssignment)] = """{"profile": "village", "loads": ["*"]}""",
        [typeof(PowerFlowRequest)] =
            """{"operatingPoints": {"mv": {"connectionVoltagePu": 1.02, "activeKw": {"village": 600, "bess": 100}}}}""",
        [typeof(SensitivityRequest)] = """{"buses": ["end"]}""",
        [typeof(ScenarioSet)] = """
            {"start": "2025-06-21T00:00:00+02:00", "stepMinutes": 360,
             "scenarios": [{"activeKw": {"village": [300, 520, 480, 640]}},
                           {"activeKw": {"village": [320, 490, 510, 610]}}]}
            """,
        [typeof(HistoryUpload)] = """
            {"series": [{"name": "village", "unit": "kW", "start": "2025-06-01T00:00:00+02:00",
             "stepMinutes": 15, "values": [310, 305, 298]}]}
            """,
        [typeof(HistoryDecisionRequest)] = """
            {"series": "village", "action": "exclude", "firstDay": "2025-05-12", "lastDay": "2025-05-14",
             "note": "Fed from the north"}
            """,
        [typeof(GenerateRequest)] = """{"date": "2025-06-21", "country": "CH-ZH"}""",
        [typeof(DispatchRequest)] = """{"network": "mv", "scenarioSet": "tomorrow", "method": "centralized"}""",
        [typeof(SetpointRequest)] = """
            {"time": "2025-06-21T09:20:00+02:00",
             "networks": {"mv": {"activeKw": {"village": 530}, "stepEnergyKwh": 1700, "soc": {"bess": 0.48}}}}
            """,
        [typeof(RevisionRequest)] = """
            {"time": "2025-06-21T11:00:00+02:00", "leadMinutes": 60, "windowMinutes": 60, "weight": 0.1,
             "networks": {"mv": {"activeKw": {"village": 530}, "soc": {"bess": 0.2}}},
             "earlier": [{"time": "2025-06-21T10:30:00+02:00", "networks": {"mv": {"activeKw": {"village": 540}}}}]}
            """,
        [typeof(BacktestRequest)] = """
            {"network": "mv", "from": "2025-05-01", "to": "2025-05-30",
             "methods": ["uncoordinated", "centralized"], "objective": "imbalance",
             "planAt": "12:00", "revisions": {"leadMinutes": 60}, "batteryScale": 1}
            """,
        [typeof(Routine)] = """
            {"planAt": "12:00", "scenarios": {"country": "CH-ZH"}, "revisions": {"leadMinutes": 60},
             "schedule": {"sender": "11XEXAMPLE-DSO-D", "receiver": "11XEXAMPLE-TSO-7", "area": "11YEXAMPLE-AREAQ"}}
            """,
        [typeof(RoutineRunRequest)] = """{"date": "2025-06-21"}""",
        [typeof(DayDispatch)] = """{"id": "the-id-of-a-dispatch"}""",
        [typeof(Webhook)] = """
            {"url": "https://alerts.example.org/dispatch", "secret": "whsec_bWFrZSB5b3VyIG93biByYW5kb20gb25l",
             "kinds": ["planFailed", "planMissing"]}
            """,
        [typeof(KeyRequest)] = """{"name": "scada", "role": "scada", "networks": ["mv"]}""",
        [typeof(Participation)] =
            """{"helps": true, "maxKw": 50, "followsRoutine": true, "scenarios": {"country": "CH-ZH"}}""",
        [typeof(Participant)] =
            """{"url": "https://dispatch.example.org", "key": "the-coordinator-key", "network": "lv"}""",
    };

    public static JsonNode? Of(Type body) => Bodies.TryGetValue(body, out var json) ? JsonNode.Parse(json) : null;
}
