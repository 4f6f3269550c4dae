import { sql } from "@/test/sql";
import { setUpWorld } from "@/test/world";
import { expect, test } from "vitest";
import { createDeliveries } from "./deliveries";

const world = setUpWorld();
const waiting = async () =>
  (await sql(world.url, "SELECT payload FROM graphile_worker._private_jobs ORDER BY key")).map(
    ({ payload }) => payload,
  );

test("no receiver delays another, and a delivery stays queued until it is taken, for twelve tries", async () => {
  const deliveries = createDeliveries(world.ctx);
  const start = (id, receiver, send, tries) =>
    deliveries.start({ name: "log-out-of-app", id, payload: { id, tries } }, receiver, send);
  let [begun, taken] = [0, 0];
  for (const dead of "abcd")
    for (let count = 0; count < 6; count++) await start(`${dead}${count}`, dead, () => new Promise(() => begun++));
  await start("healthy", "e", async () => void taken++);
  await start("refused", "e", () => Promise.reject(new Error("500")));
  await start("given up", "e", () => Promise.reject(new Error("500")), 11);
  await start("a0", "a", async () => void taken++, 1);

  await expect
    .poll(async () => (await waiting()).filter(({ id }) => id.length > 2))
    .toEqual([{ id: "refused", tries: 1 }]);
  expect([begun, taken, (await waiting()).length]).toEqual([16, 1, 25]);
  deliveries.stop();
});
