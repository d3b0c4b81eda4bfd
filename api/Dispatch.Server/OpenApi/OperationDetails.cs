using Dispatch.Contracts;
using Dispatch.Server.Dispatches;
using Dispatch.Server.Http;
using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace Dispatch.Server.OpenApi;

/// <summary>Adds what follows from the API's conventions: security, bodies, headers and errors.</summary>
internal sealed class OperationDetails : IOperationFilter
{
    private static readonly Dictionary<string, string> Parameters = new()
    {
        ["id"] = "The id of the resource.",
        ["name"] = "The name of the scenario set.",
        ["network"] = "The id of a network.",
        ["round"] = "The round's number, from 1.",
        ["revision"] = "The number of a revision, or 0 for the day-ahead plan. Default: the latest.",
        ["limit"] = "Items per page. Default 100, at most 1,000.",
        ["cursor"] = "The nextCursor of the page before.",
        ["split"] = "Cut at each transformer that alone feeds an LV grid.",
        ["fixedStorage"] = "Keep storages at the file's power. By default they become batteries that a dispatch runs.",
        ["dryRun"] = "Read the file and answer, but store nothing.",
        ["preview"] = "Also answer with the values as they were read, and what the checks find in them.",
        ["timeZone"] = "A zone such as Europe/Zurich: that of the imported networks, or of stamps without an offset.",
        ["column"] =
            "Store only this column, the tag of a table with a row per reading, or a market document's series or area.",
        ["series"] = "The name of the series.",
        ["unit"] = "Such as kW, MW, kWh, kvar or EUR/MWh. Default: from the header.",
        ["stamps"] = "start or end: which end of its interval a stamp marks.",
        ["dateOrder"] = "dmy, mdy or ymd.",
        ["decimalMark"] = "comma or point.",
        ["stepMinutes"] = "The step to store, over which readings are averaged or spread. Default: the file's.",
        ["sheet"] = "The workbook's sheet, or the ZIP's file. Default: the longest sheet, and all files.",
        ["encoding"] = "The code page of a text, such as windows-1251 or shift_jis. Default: detected.",
        ["readings"] =
            "interval, total (a meter's running total) or onChange (held until the next). Default: detected.",
        ["decision"] = "The id of the decision.",
        ["from"] = "Only intervals that start at or after this time.",
        ["to"] = "Only intervals that end at or before this time.",
        ["listDays.from"] = "The first day.",
        ["listDays.to"] = "The last day.",
        ["listEvents.from"] = "Only events at or after this time.",
        ["listEvents.to"] = "Only events before this time.",
        ["listReadings.from"] = "Only readings at or after this time.",
        ["listReadings.to"] = "Only readings before this time.",
        ["date"] = "A calendar day in the network's zone.",
        ["day"] = "Only those whose plan starts on this day, in the top network's zone.",
        ["state"] = "Only those that are queued, running, succeeded, failed or cancelled.",
        ["format"] = "cim (IEC 62325-451-2, the default) or ess (2.3).",
        ["kind"] = "Only events of this kind.",
        ["after"] = "Only events after the one with this id.",
    };

    public void Apply(OpenApiOperation operation, OperationFilterContext context)
    {
        var metadata = context.ApiDescription.ActionDescriptor.EndpointMetadata;
        var role = metadata.OfType<AccessRule>().Single().Role;
        var bodies = metadata.OfType<BodyMetadata>().ToList();
        operation.Description = role is null ? "Needs no key." : $"Needs the role {role}.";
        operation.Summary += metadata.OfType<OpenToScada>().Any() ? " (also for the role scada)" : "";
        operation.Security = role is null ? [] : [new() { [new(OpenApiDocuments.Security, context.Document)] = [] }];
        operation.RequestBody = bodies.Count == 0 ? null : RequestBodyOf(bodies, context);
        foreach (var parameter in operation.Parameters ?? [])
        {
            parameter.Description = Parameters.GetValueOrDefault($"{operation.OperationId}.{parameter.Name}")
                ?? Parameters[parameter.Name!];
        }

        DescribeTablesAsText(operation);

        // Headers go on every answer that is listed so far, so they come before the errors.
        AddHeaders(operation);
        AddErrors(operation, context, needsKey: role is not null, hasBody: bodies.Count > 0);
    }

    private static OpenApiSchema Text() => new() { Type = JsonSchemaType.String };

    private static OpenApiRequestBody RequestBodyOf(List<BodyMetadata> bodies, OperationFilterContext context)
    {
        OpenApiMediaType Describe(Type? record) =>
            record is null
                ? new()
                {
                    Schema = new OpenApiSchema { Type = JsonSchemaType.String, Format = "binary" },
                }
                : new()
                {
                    Schema = context.SchemaGenerator.GenerateSchema(record, context.SchemaRepository),
                    Example = Examples.Of(record),
                };
        return new()
        {
            Required = true,
            Content = bodies.ToDictionary(
                body => body.Type is null ? "application/octet-stream" : "application/json",
                body => Describe(body.Type)
            ),
        };
    }

    // The route gives one record for all its media types, but a table has no schema.
    private static void DescribeTablesAsText(OpenApiOperation operation)
    {
        foreach (var response in operation.Responses!.Values)
        {
            if (response.Content?.ContainsKey("text/csv") == true)
            {
                response.Content["text/csv"] = new() { Schema = Text() };
            }
        }
    }

    private static void AddErrors(
        OpenApiOperation operation,
        OperationFilterContext context,
        bool needsKey,
        bool hasBody
    )
    {
        var (method, path, responses) = (
            context.ApiDescription.HttpMethod,
            context.ApiDescription.RelativePath!,
            operation.Responses!
        );
        (string Status, string Description, bool Applies)[] errors =
        [
            ("400", "The request has faults, listed under errors.", needsKey),
            ("401", "The key is missing, unknown, revoked or expired.", needsKey),
            ("403", "The key's role or scope does not allow it.", needsKey),
            ("404", "It does not exist.", path.Contains('{')),
            (
                "409",
                "It is in use, has no result yet, or conflicts with what is stored.",
                method != "GET" || path.Split('/')[^1] is "result" or "plan" or "schedule" or "help"
            ),
            (
                "412",
                "If-Match names another version.",
                (responses.ContainsKey("201") && method == "PUT") || operation.OperationId == "putParticipation"
            ),
            ("413", "The body is too large.", hasBody),
            ("422", "The request is well formed, but cannot be carried out or is past a limit.", hasBody),
            ("429", "Too many requests or jobs; see Retry-After.", needsKey),
            ("503", "The database or the server is not available; see Retry-After.", true),
        ];
        var problem = context.SchemaGenerator.GenerateSchema(typeof(Problem), context.SchemaRepository);
        foreach (var (status, description, _) in errors.Where(error => error.Applies))
        {
            context.Document.Components ??= new();
            context.Document.AddComponent<IOpenApiResponse>(
                $"Problem{status}",
                new OpenApiResponse
                {
                    Description = description,
                    Content = new Dictionary<string, OpenApiMediaType>
                    {
                        ["application/problem+json"] = new() { Schema = problem },
                    },
                }
            );
            responses[status] = new OpenApiResponseReference($"Problem{status}", context.Document);
        }
    }

    private static void AddHeaders(OpenApiOperation operation)
    {
        if (operation.Responses!.ContainsKey("202"))
        {
            AddRequestHeader(
                operation,
                "Idempotency-Key",
                "Any text. A repeat with the same one gets the work that the first request started."
            );
            AddResponseHeader(operation, "Location", "Where to follow the work.");
            AddResponseHeader(operation, "Retry-After", "Seconds to wait before looking.");
        }

        if (operation.OperationId == "getPlan")
        {
            AddResponseHeader(
                operation,
                DispatchRoutes.VerdictHeader,
                "withinLimits or limitsViolated, for CSV as for JSON."
            );
            AddResponseHeader(operation, DispatchRoutes.ConvergedHeader, "true or false.");
            AddResponseHeader(operation, DispatchRoutes.RevisionHeader, "The revision's number, or 0.");
        }

        if (
            operation.OperationId
            is "putNetwork"
                or "putScenarioSet"
                or "putParticipant"
                or "putParticipation"
                or "putRoutine"
                or "putWebhook"
        )
        {
            AddRequestHeader(operation, "If-Match", "Replace it only if this is still its ETag.");
        }

        if (
            operation.OperationId != "runRoutine"
            && operation.OperationId?[3..]
                is "Network"
                    or "ScenarioSet"
                    or "Participant"
                    or "Participation"
                    or "Routine"
                    or "Webhook"
        )
        {
            AddResponseHeader(operation, "ETag", "The version, for If-Match.");
        }
    }

    private static void AddRequestHeader(OpenApiOperation operation, string name, string description) =>
        (operation.Parameters ??= []).Add(
            new OpenApiParameter
            {
                Name = name,
                In = ParameterLocation.Header,
                Description = description,
                Schema = Text(),
            }
        );

    private static void AddResponseHeader(OpenApiOperation operation, string name, string description)
    {
        foreach (var response in operation.Responses!.Values.Cast<OpenApiResponse>())
        {
            (response.Headers ??= new Dictionary<string, IOpenApiHeader>())[name] = new OpenApiHeader
            {
                Description = description,
                Schema = Text(),
            };
        }
    }
}
