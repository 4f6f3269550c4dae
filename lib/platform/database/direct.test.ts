import { newEmail, setUpWorld, times } from "@/test/world";
import { sqltag } from "@prisma/client/runtime/client";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test, vi } from "vitest";
import { transaction } from "../context";
import { execute, selectRows } from "./direct";

const world = setUpWorld();
const note = (ctx, bucket) =>
  execute(ctx, sqltag`INSERT INTO "Quota" (bucket, used, "endsAt") VALUES (${bucket}, 1, ${ctx.clock()})`);
const isNoted = async (bucket) => (await world.ctx.db.quota.count({ where: { bucket } })) === 1;

test("a direct statement is in its own transaction, with Prisma's, when more are waiting than the pool has connections", async () => {
  const ID = sqltag`SELECT txid_current() AS id`;
  const pairs = await times(60, () =>
    transaction(world.ctx, async (tx) => [(await selectRows(tx, ID))[0].id, (await tx.db.$queryRaw(ID))[0].id]),
  );
  for (const [direct, prismas] of pairs) expect(direct).toBe(prismas);
  expect(new Set(pairs.flat()).size).toBe(60);
});

test("a throw rolls a direct write back", async () => {
  const bucket = newEmail();
  await expect(transaction(world.ctx, async (tx) => Promise.reject(await note(tx, bucket)))).rejects.toBe(1);
  expect(await isNoted(bucket)).toBe(false);
});

test("nothing is written on a connection whose transaction has ended or timed out", async () => {
  const bucket = newEmail();
  const ended = await transaction(world.ctx, async (tx) => ({ connection: tx.connection, clock: tx.clock }));
  await expect(note(ended, bucket)).rejects.toThrow("This transaction is over.");
  await expect(
    transaction(world.ctx, (tx) => sleep(150).then(() => note(tx, bucket)), { timeout: 50 }),
  ).rejects.toThrow();
  expect(await isNoted(bucket)).toBe(false);
});

test("reads and writes values as Prisma does, whatever the server's time zone", async () => {
  vi.stubEnv("TZ", "Asia/Kolkata");
  onTestFinished(() => void vi.unstubAllEnvs());
  const at = new Date("2030-07-01T23:59:59.120Z");
  const values = sqltag`SELECT ${at}::timestamp AS at, ARRAY[${at}::timestamp, '2030-01-01'] AS list, '{}'::timestamp[] AS empty,
    9007199254740993::bigint AS large, ${undefined}::text AS unset`;
  const expected = { at, list: [at, new Date("2030-01-01Z")], empty: [], large: 9007199254740993n, unset: null };
  expect([await selectRows(world.ctx, values), await world.ctx.db.$queryRaw(values)]).toEqual([[expected], [expected]]);
});
