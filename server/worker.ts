import { endLapsedAccess } from "@/lib/apps/lasting-access";
import { contextFor } from "@/lib/platform/context";
import { jobSchemaOf } from "@/lib/platform/database/address";
import type { JobName } from "@/lib/platform/database/jobs";
import { createPostman } from "@/lib/platform/mail/deliver";
import { resumeMail } from "@/lib/platform/mail/queue";
import { createTransport } from "@/lib/platform/mail/transport";
import type { Platform } from "@/lib/platform/platform";
import { sendDueReminders } from "@/lib/policy/mandates/reminders";
import { tellOfPasswordsOff } from "@/lib/policy/passwords-off";
import { logoutJob, logOutOfApp } from "@/lib/protocols/oidc/logout";
import { directoryJob, syncDirectoryAsJob } from "@/lib/sources/ldap/schedule";
import { confirmedUpload, syncUpload } from "@/lib/sources/sheet/uploads";
import { mailUnenrolledMembers } from "@/lib/teams/rollout/remind-now";
import { setEventLogging } from "@/lib/webhooks/event-log";
import { Logger, parseCronItems, run } from "graphile-worker";
import { z } from "zod";
import { createDeliveries } from "./deliveries";
import { createEventSender } from "./event-sender";
import { raiseMailAlarm } from "./mail-alarm";
import { checkRecoveries, hourly, sweep } from "./sweep";

/** Each also runs once at every start. */
const schedule = { sweep: "* * * * *", hourly: "55 * * * *" };

const aboutRow = z.object({ id: z.string() });

/** Starts the job worker, and gives the function that stops it. */
export async function startWorker(platform: Platform): Promise<() => Promise<void>> {
  const ctx = contextFor(platform);
  const { database } = platform;
  const transport = createTransport(platform.config);
  const postman = createPostman(ctx, transport.send, (fault) => raiseMailAlarm(ctx, fault));
  const deliveries = createDeliveries(ctx);
  const events = createEventSender(ctx);
  await setEventLogging(ctx, ctx.config.LOG_AUDIT_EVENTS);
  // A start is often the mend.
  await resumeMail(ctx);
  const taskList: Record<JobName | keyof typeof schedule, (payload: unknown) => Promise<void>> = {
    "send-mail": postman,
    "send-events": events.wake,
    "send-reminders": () => sendDueReminders(ctx),
    "remind-team": (payload) => mailUnenrolledMembers(ctx, aboutRow.parse(payload).id),
    "check-recoveries": () => checkRecoveries(ctx),
    "check-app-access": () => endLapsedAccess(ctx),
    "sync-sheet": (payload) => syncUpload(ctx, confirmedUpload.parse(payload)),
    "sync-directory": (payload) => syncDirectoryAsJob(ctx, directoryJob.parse(payload)),
    "tell-of-passwords": () => tellOfPasswordsOff(ctx),
    // Queued by a trigger.
    "log-out-of-app"(job) {
      const payload = logoutJob.parse(job);
      return deliveries.start({ name: "log-out-of-app", id: payload.sid, payload }, payload.appId, () =>
        logOutOfApp(ctx, payload),
      );
    },
    sweep: () => sweep(ctx).then(events.wake),
    hourly: () => hourly(ctx),
  };

  const runner = await run({
    pgPool: platform.pool,
    schema: jobSchemaOf(database),
    concurrency: Math.min(3, database.poolSize),
    noPreparedStatements: database.pooled,
    // Word of a new job comes by LISTEN, which a pooler does not carry.
    pollInterval: database.pooled ? 500 : 2000,
    noHandleSignals: true,
    logger: new Logger(() => (level, message, meta) => {
      if (["error", "warning"].includes(level)) platform.log.warn({ err: meta?.error }, message.split("\n")[0]);
    }),
    taskList,
    parsedCronItems: parseCronItems(
      Object.entries(schedule).map(([task, match]) => ({
        task,
        match,
        options: { maxAttempts: 1, backfillPeriod: 0 },
      })),
    ),
  });
  for (const task of Object.keys(schedule)) await runner.addJob(task, {}, { maxAttempts: 1 });
  return () => runner.stop().finally(deliveries.stop).finally(events.stop).finally(transport.close);
}
