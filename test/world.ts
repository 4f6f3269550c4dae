import { parseConfig } from "@/lib/platform/config/config";
import { contextFor, type Context } from "@/lib/platform/context";
import { newKey } from "@/lib/platform/keys/keyring";
import { newToken } from "@/lib/platform/keys/tokens";
import { openMessage } from "@/lib/platform/mail/queue";
import { openPlatform } from "@/server/open-platform";
import { createTeardown } from "@/server/teardown";
import { pino } from "pino";
import { afterAll, beforeAll, beforeEach, expect } from "vitest";
import { newDatabase } from "./database";
import { undocumentedFields } from "./documented-events";

/** A database for the test file, and a clock that stands still, mid-step, until the test moves it. */
export function setUpWorld(settings = {}) {
  const teardown = createTeardown();
  let now = 0;
  const world = {
    url: "",
    ctx: undefined as unknown as Context,
    wait: (milliseconds: number) => void (now += milliseconds),
    /** The context of a request from another browser or address. */
    from: (client) => ({ ...world.ctx, client: { ...world.ctx.client, ...client } }),
    /** Takes the mail queued for an address, in no particular order. */
    async takeMail(recipient: string) {
      const queued = await world.ctx.db.queuedMail.findMany({ where: { recipient } });
      await world.ctx.db.queuedMail.deleteMany({ where: { recipient } });
      return queued.map((mail) => openMessage(world.ctx, mail));
    },
    async takeSubjects(recipient: string) {
      return (await world.takeMail(recipient)).map((mail) => mail.subject);
    },
    /** Takes the mail queued for an address, and gives the token of a link in it to this page. */
    async takeToken(recipient: string, page: string) {
      const urls = (await world.takeMail(recipient)).flatMap((mail) =>
        [mail.action, mail.escape].flatMap((link) => (link ? new URL(link.url) : [])),
      );
      const tokens = urls.filter((url) => url.pathname === page).map((url) => url.searchParams.get("token"));
      expect(tokens.length, `links to ${page}`).toBeGreaterThan(0);
      return tokens[0];
    },
  };

  beforeAll(async () => {
    world.url = await newDatabase();
    const config = parseConfig({
      DATABASE_URL: world.url,
      AUTH_SECRET: newToken(),
      ENCRYPTION_KEYS: newKey(),
      ...settings,
    });
    const platform = await openPlatform(config, teardown);
    const client = {
      address: "203.0.113.7",
      userAgent: "Mozilla/5.0 (Windows NT 10.0; rv:140.0) Gecko/20100101 Firefox/140.0",
    };
    world.ctx = contextFor({ ...platform, clock: () => new Date(now), log: pino({ enabled: false }) }, client);
  });
  beforeEach(() => void (now = Date.UTC(2030, 0, 1, 12, 0, 15)));
  afterAll(async () =>
    expect(await undocumentedFields(world.ctx).finally(teardown.run), "add to docs/events.md").toEqual([]),
  );
  return world;
}

export type World = ReturnType<typeof setUpWorld>;

export { newEmail } from "./addresses";

/** Fails the test unless the outcome is an acceptance, and gives it back. */
export function ok(outcome) {
  expect(outcome).toMatchObject({ ok: true });
  return outcome;
}

export const codeOf = (outcome) => (outcome.ok ? "accepted" : outcome.code);

export function tally(outcomes) {
  const counts = {};
  for (const code of outcomes.map(codeOf)) counts[code] = (counts[code] ?? 0) + 1;
  return counts;
}

export const times = (count: number, make) => Promise.all(Array.from({ length: count }, (_, index) => make(index)));
