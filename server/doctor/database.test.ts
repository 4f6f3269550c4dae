import { sendTestMail } from "@/lib/operator/unsent-mail";
import { setUpWorld } from "@/test/world";
import { expect, onTestFinished, test, vi } from "vitest";
import { checkMailQueue } from "./database";

const world = setUpWorld();

test.each([
  ["run", "npm run -s sallyport -- mail retry"],
  ["exec", "npx sallyport mail retry"],
  ["", ": sallyport mail retry"],
])("under npm %j, the doctor's hint is %j", async (command, hint) => {
  await sendTestMail(world.ctx, "operator@example.test");
  await world.ctx.db.queuedMail.updateMany({ data: { failures: 1 } });
  vi.stubEnv("npm_command", command);
  onTestFinished(() => void vi.unstubAllEnvs());
  expect(JSON.stringify(await checkMailQueue(world.ctx.pool))).toContain(hint);
});
