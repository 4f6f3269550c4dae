import type { Browser } from "./browser";
import { checked, newBrowser } from "./browser";
import type { Contestant, Operation } from "./measure";
import { runAll } from "./measure";
import type { Side } from "./side";

export function signingIn(side: Side, label: string = side.name): Contestant {
  return {
    label,
    server: side.server,
    prepare: async (count) => Array.from({ length: count }, () => () => signedInBrowser(side)),
  };
}

export function enteringCode(side: Side, label: string = side.name): Contestant {
  async function prepare(count: number): Promise<Operation[]> {
    const people = Array.from({ length: count }, () => ({
      browser: newBrowser(side.server.port),
      email: side.nextUser(),
    }));
    await runAll(
      people.map(
        ({ browser, email }) =>
          () =>
            side.enterPassword(browser, email),
      ),
      2,
    );
    return people.map(
      ({ browser, email }) =>
        () =>
          side.enterCode(browser, email),
    );
  }
  return { label, server: side.server, prepare };
}

/** Whole page loads by 16 users who are signed in. `expected` is the user's address unless given. */
export async function loading(
  side: Side,
  page: string,
  label: string = side.name,
  expected?: string,
): Promise<Contestant> {
  const people = await Promise.all(Array.from({ length: 16 }, () => signedInBrowser(side)));
  const loads = people.map(
    ({ browser, email }): Operation =>
      async () =>
        checked(await browser(page), expected ?? email),
  );
  return {
    label,
    server: side.server,
    prepare: async (count) => Array.from({ length: Math.ceil(count / loads.length) }, () => loads).flat(),
  };
}

export async function signedInBrowser(side: Side): Promise<{ browser: Browser; email: string }> {
  const [browser, email] = [newBrowser(side.server.port), side.nextUser()];
  await side.enterPassword(browser, email);
  await side.enterCode(browser, email);
  return { browser, email };
}
