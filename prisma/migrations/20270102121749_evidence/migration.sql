-- AlterTable
ALTER TABLE "SitePolicy" ADD COLUMN     "logsEvents" BOOLEAN NOT NULL DEFAULT false;

-- CreateTable
CREATE TABLE "Webhook" (
    "id" TEXT NOT NULL,
    "url" TEXT NOT NULL,
    "types" TEXT[],
    "allowsHttp" BOOLEAN NOT NULL,
    "sealedSecret" BYTEA NOT NULL,
    "createdAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "Webhook_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "EventDelivery" (
    "id" TEXT NOT NULL DEFAULT (gen_random_uuid())::text,
    "eventId" BIGINT NOT NULL,
    "webhookId" TEXT,
    "dueAt" TIMESTAMP(3),
    "tries" INTEGER NOT NULL DEFAULT 0,
    "triedAt" TIMESTAMP(3),
    "fault" TEXT,

    CONSTRAINT "EventDelivery_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE UNIQUE INDEX "Webhook_url_key" ON "Webhook"("url");

-- CreateIndex
CREATE INDEX "EventDelivery_webhookId_dueAt_eventId_idx" ON "EventDelivery"("webhookId", "dueAt", "eventId");

-- CreateIndex
CREATE INDEX "EventDelivery_webhookId_triedAt_idx" ON "EventDelivery"("webhookId", "triedAt");

-- CreateIndex
CREATE UNIQUE INDEX "EventDelivery_eventId_webhookId_key" ON "EventDelivery"("eventId", "webhookId");

-- AddForeignKey
ALTER TABLE "EventDelivery" ADD CONSTRAINT "EventDelivery_eventId_fkey" FOREIGN KEY ("eventId") REFERENCES "AuditEvent"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "EventDelivery" ADD CONSTRAINT "EventDelivery_webhookId_fkey" FOREIGN KEY ("webhookId") REFERENCES "Webhook"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- Events are written in several ways, some by the thousand. A trigger misses none, and its rows commit with them.
CREATE FUNCTION queue_events() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  IF NOT (SELECT "logsEvents" OR EXISTS (SELECT 1 FROM "Webhook") FROM "SitePolicy") THEN RETURN NULL; END IF;
  INSERT INTO "EventDelivery" ("eventId", "dueAt") SELECT added.id, added.at FROM added, "SitePolicy" WHERE "logsEvents";
  -- The lock skips a webhook that is being removed, whose foreign key would otherwise fail the change itself.
  INSERT INTO "EventDelivery" ("eventId", "webhookId", "dueAt")
  SELECT added.id, webhook.id, added.at FROM added JOIN (SELECT id, types FROM "Webhook" FOR KEY SHARE) webhook
    ON cardinality(types) = 0 OR types && ARRAY[added.type, split_part(added.type, '.', 1) || '.*'];
  RETURN NULL;
END $$;

CREATE TRIGGER queue AFTER INSERT ON "AuditEvent" REFERENCING NEW TABLE AS added
  FOR EACH STATEMENT EXECUTE FUNCTION queue_events();
