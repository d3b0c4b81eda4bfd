/** @import { Child } from "./dom.js" */
/** @typedef {import("dispatch-api").components["schemas"]} Schemas */
/** @typedef {Record<string, string | number | boolean | undefined>} Query */

/**
 * What a view is given.
 * @typedef {object} View
 * @property {AbortSignal} signal Fires when the user leaves it.
 * @property {URLSearchParams} query
 * @property {Schemas["ApiKey"]} me
 * @property {boolean} mayOperate
 * @property {(title: string, ...content: Child[]) => void} show
 * @property {(message: string, route?: string) => void} done Says what was changed, and shows this view or another.
 */

const KEY = "dispatch-key";
const UNREACHABLE = "The server cannot be reached. Check the connection.";

/** The server's answer to a request that it refused. Without any answer, the status is 0. */
export class Problem extends Error {
  /** @param {number} status @param {Partial<Schemas["Problem"]>} problem */
  constructor(status, { detail, code, errors }) {
    super(detail ?? `The server answered ${status}.`);
    this.status = status;
    this.code = code;
    this.errors = errors ?? {};
  }
}

/** The key lasts only as long as the tab. */
export const session = {
  key: () => sessionStorage.getItem(KEY),
  /** @param {string} key */
  begin: (key) => sessionStorage.setItem(KEY, key),
  end: () => sessionStorage.removeItem(KEY),
};

/** A path or route with a query. What is empty is left out. @param {string} path @param {Query} query */
export function withQuery(path, query) {
  const given = Object.entries(query).filter(([, value]) => value !== undefined && value !== "");
  const text = new URLSearchParams(given.map(([name, value]) => [name, String(value)])).toString();
  return text ? `${path}?${text}` : path;
}

/** Also ends a request after ten seconds, since a server that hangs must count as lost. @param {AbortSignal} signal */
export const patiently = (signal) => AbortSignal.any([signal, AbortSignal.timeout(10_000)]);

/** @param {number} milliseconds */
export const pause = (milliseconds) => new Promise((resume) => setTimeout(resume, milliseconds));

/** @param {string} path @param {RequestInit} request @param {Record<string, string>} [headers] */
async function send(path, request, headers) {
  const response = await fetch(`v1/${path}`, {
    ...request,
    headers: { Authorization: `Bearer ${session.key()}`, ...headers },
  }).catch((error) => {
    throw error.name === "AbortError" ? error : new Problem(0, { detail: UNREACHABLE });
  });
  if (!response.ok) {
    throw new Problem(response.status, await response.json().catch(() => ({})));
  }

  return response;
}

/** @template T @param {string} path @param {AbortSignal} signal @returns {Promise<T>} */
export async function get(path, signal) {
  return (await send(path, { signal })).json();
}

/**
 * Every item of a list.
 * @template T
 * @param {string} path @param {AbortSignal} signal @param {Query} [query]
 * @returns {Promise<T[]>}
 */
export async function getAll(path, signal, query) {
  const items = [];
  let cursor = /** @type {string | undefined} */ ("");
  while (cursor !== undefined) {
    /** @type {{ items: T[], nextCursor?: string }} */
    const page = await get(withQuery(path, { ...query, limit: 1000, cursor }), signal);
    items.push(...page.items);
    cursor = page.nextCursor;
  }

  return items;
}

/** @template T @param {string} path @param {object} body @returns {Promise<T>} */
export async function post(path, body) {
  return (
    await send(path, { method: "POST", body: JSON.stringify(body) }, { "Content-Type": "application/json" })
  ).json();
}

/**
 * @template T @param {string} path @param {object} body
 * @param {string} [version] The one that was read, so that nobody else's change is overwritten.
 * @returns {Promise<T>}
 */
export async function put(path, body, version) {
  const headers = { "Content-Type": "application/json", ...(version && { "If-Match": `"${version}"` }) };
  return (await send(path, { method: "PUT", body: JSON.stringify(body) }, headers)).json();
}

/** @template T @param {string} path @param {Blob} file @param {AbortSignal} [signal] @returns {Promise<T>} */
export async function upload(path, file, signal) {
  return (
    await send(path, { method: "POST", body: file, signal }, { "Content-Type": "application/octet-stream" })
  ).json();
}

/** @param {string} path */
export const remove = (path) => send(path, { method: "DELETE" });

/** @param {string} path @param {string} fileName Ends in .csv or .xml. */
export async function download(path, fileName) {
  const link = document.createElement("a");
  const response = await send(path, {}, { Accept: fileName.endsWith(".xml") ? "application/xml" : "text/csv" });
  link.href = URL.createObjectURL(await response.blob());
  link.download = fileName;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** Those that no other feeds. @param {Schemas["NetworkSummary"][]} networks */
export function topNetworks(networks) {
  const fed = new Set(networks.flatMap(({ downstream }) => downstream));
  return networks.filter(({ id }) => !fed.has(id));
}
