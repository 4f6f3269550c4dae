/** Posts to another server, and follows no redirect. Gives what went wrong, as the end of a sentence, unless it was taken. */
export function postTo(
  url: string,
  headers: Record<string, string>,
  body: string,
  patienceMs: number,
): Promise<string | undefined> {
  return fetch(url, {
    method: "POST",
    headers,
    body,
    redirect: "manual",
    signal: AbortSignal.timeout(patienceMs),
  }).then(
    async ({ ok, status, body }) => {
      await body?.cancel();
      return ok ? undefined : `it answered ${status}.`;
    },
    (error: Error) => `${(error.cause as Error | undefined)?.message || error.message}.`,
  );
}
