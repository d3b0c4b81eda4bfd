// The main job through a client that is generated from openapi.yaml.
import { readFileSync } from "node:fs";
import createClient from "openapi-fetch";
import type { components, paths } from "dispatch-api";

const api = createClient<paths>({ baseUrl: process.env.URL, headers: { Authorization: `Bearer ${process.env.KEY}` } });

function read<Name extends keyof components["schemas"]>(file: string): components["schemas"][Name] {
  return JSON.parse(readFileSync(`examples/${file}`, "utf8"));
}

function answerOf<T>({ data, error }: { data?: T; error?: components["schemas"]["Problem"] }): T {
  if (data === undefined) {
    throw new Error(error?.detail);
  }

  return data;
}

for (const id of ["mv", "lv"]) {
  answerOf(await api.PUT("/v1/networks/{id}", { params: { path: { id } }, body: read<"Network">(`${id}.network.json`) }));
  answerOf(await api.PUT("/v1/networks/{id}/scenario-sets/{name}", { params: { path: { id, name: "tomorrow" } }, body: read<"ScenarioSet">(`${id}.scenarios.json`) }));
}

let dispatch = answerOf(await api.POST("/v1/dispatches", { body: { network: "mv", scenarioSet: "tomorrow", method: "centralized" } }));
const params = { path: { id: dispatch.id } };
while (dispatch.state === "queued" || dispatch.state === "running") {
  await new Promise((resume) => setTimeout(resume, 100));
  dispatch = answerOf(await api.GET("/v1/dispatches/{id}", { params }));
}

const result = answerOf(await api.GET("/v1/dispatches/{id}/result", { params }));
console.log(`${result.verdict} ${result.networks[0].planKw.length}`);
