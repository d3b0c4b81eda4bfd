/** @typedef {import("dispatch-api").components["schemas"]} Schemas */

/**
 * What a view is given. Its signal fires when the user leaves it.
 * @typedef {{ signal: AbortSignal, mayOperate: boolean, show: (title: string, ...content: import("./dom.js").Child[]) => void }} View
 */

const KEY = "dispatch-key";

/** The server's answer to a request that it refused. */
export class Problem extends Error {
  /** @param {number} status @param {string} detail */
  constructor(status, detail) {
    super(detail);
    this.status = status;
  }
}

/** The key lasts only as long as the tab. */
export const session = {
  key: () => sessionStorage.getItem(KEY),
  /** @param {string} key */
  begin: (key) => sessionStorage.setItem(KEY, key),
  end: () => sessionStorage.removeItem(KEY),
};

/** @param {string} path @param {RequestInit} request @param {Record<string, string>} [headers] */
async function send(path, request, headers) {
  const response = await fetch(`v1/${path}`, { ...request, headers: { Authorization: `Bearer ${session.key()}`, ...headers } }).catch((error) => {
    throw request.signal?.aborted ? error : new Problem(0, "The server cannot be reached. Check the connection, and try again.");
  });
  if (!response.ok) {
    const problem = await response.json().catch(() => ({}));
    throw new Problem(response.status, problem.detail ?? `The server answered ${response.status}.`);
  }

  return response;
}

/** @template T @param {string} path @param {AbortSignal} signal @returns {Promise<T>} */
export async function get(path, signal) {
  return (await send(path, { signal })).json();
}

/** @template T @param {string} path @param {object} body @returns {Promise<T>} */
export async function post(path, body) {
  return (await send(path, { method: "POST", body: JSON.stringify(body) }, { "Content-Type": "application/json" })).json();
}

/** Every item of a list. @template T @param {string} path @param {AbortSignal} signal @returns {Promise<T[]>} */
export async function getAll(path, signal) {
  const items = [];
  let cursor = /** @type {string | undefined} */ ("");
  while (cursor !== undefined) {
    /** @type {{ items: T[], nextCursor?: string }} */
    const page = await get(`${path}?limit=1000&cursor=${cursor}`, signal);
    items.push(...page.items);
    cursor = page.nextCursor;
  }

  return items;
}

/** @param {string} path @param {string} fileName */
export async function downloadCsv(path, fileName) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(await (await send(path, {}, { Accept: "text/csv" })).blob());
  link.download = fileName;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
