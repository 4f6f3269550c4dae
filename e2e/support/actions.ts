import { readFileSync } from "node:fs";

/** Every server action of the production build, with a page that holds it. */
export function builtActions() {
  const { node } = JSON.parse(readFileSync(".next/server/server-reference-manifest.json", "utf8"));
  return Object.entries(node).map(([id, { workers, exportedName }]) => ({
    id,
    name: exportedName,
    path: Object.keys(workers)[0].replace(/^app|\/\([^)]*\)|\/page$/g, ""),
  }));
}

/** Calls an action as Next's client would, with no page in the way. */
export async function callAction(request, { id, path }, fields = {}, headers = {}) {
  const multipart = new FormData();
  for (const [name, value] of Object.entries(fields)) multipart.append(`_1_${name}`, value);
  multipart.append("0", '[{},"$K1"]');
  const response = await request.post(path, {
    headers: { "Next-Action": id, ...headers },
    multipart,
    maxRedirects: 0,
  });
  return {
    status: response.status(),
    redirect: response.headers()["x-action-redirect"]?.split(/[?;]/)[0],
    body: await response.text(),
  };
}

const actions = builtActions();

export function actionNamed(wanted: string) {
  return actions.find(({ name }) => name === wanted);
}
