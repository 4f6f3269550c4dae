import { ConsoleScreen } from "@/app/(console)/admin/console-screen";
import { LocalTime } from "@/components/display/local-time";
import { Badge } from "@/components/display/notice";
import { Section } from "@/components/display/section";
import { ActionButton, Confirm } from "@/components/forms/confirm";
import { Form, Submit } from "@/components/forms/form";
import { OneFormAtATime } from "@/components/forms/one-form-at-a-time";
import { Details, Item, Items } from "@/components/lists/items";
import { routes } from "@/lib/platform/routes";
import { requireOperator } from "@/lib/web/session/session-guards";
import { backlogWords } from "@/lib/web/wording/webhooks";
import { deliveriesOf } from "@/lib/webhooks/deliveries";
import { findWebhook } from "@/lib/webhooks/webhooks";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { deleteWebhook, replaceWebhookSecret, retryWebhook, saveWebhook, sendTestEvent } from "../actions";
import { WebhookFields } from "../fields";

const STATES = {
  delivered: <Badge tone="success">Delivered</Badge>,
  waiting: <Badge tone="warning">Waiting</Badge>,
  "given-up": <Badge tone="danger">Given up</Badge>,
};

export default async function WebhookPage({ params }: PageProps<"/admin/webhooks/[id]">): Promise<ReactNode> {
  const { ctx } = await requireOperator();
  const webhook = (await findWebhook(ctx, (await params).id)) ?? notFound();
  const [deliveries, hidden] = [await deliveriesOf(ctx, webhook.id), { webhook: webhook.id }];
  const hasFailed = deliveries.givenUp > 0 || deliveries.recent.some(({ fault }) => fault);
  return (
    <ConsoleScreen
      tab={routes.adminWebhooks}
      title={new URL(webhook.url).host}
      lead={`${backlogWords(deliveries)}.`}
      back={{ href: routes.adminWebhooks, label: "All webhooks" }}
    >
      <OneFormAtATime />
      <Section
        title="Recent deliveries"
        aside={hasFailed && <ActionButton action={retryWebhook} hidden={hidden} label="Send failed events again" />}
      >
        <ActionButton action={sendTestEvent} hidden={hidden} label="Send a test" />
        <Items empty="Nothing has been sent yet.">
          {deliveries.recent.map(({ id, type, state, triedAt, dueAt, fault }) => (
            <Item
              key={id}
              title={
                <>
                  {type} {STATES[state]}
                </>
              }
              detail={
                <Details>
                  {triedAt && <LocalTime time={triedAt} relative />}
                  {fault && `Not taken: ${fault}`}
                  {dueAt && (
                    <>
                      Next try <LocalTime time={dueAt} relative />
                    </>
                  )}
                </Details>
              }
            />
          ))}
        </Items>
      </Section>
      <Section title="Settings">
        <Form action={saveWebhook} hidden={hidden} outcomeAtEnd>
          <WebhookFields stored={webhook} />
          <Submit>Save</Submit>
        </Form>
      </Section>
      <Confirm action={replaceWebhookSecret} hidden={hidden} label="Replace secret" confirm="Make a new secret">
        The receiver refuses every event until it has the new secret. Those are tried again.
      </Confirm>
      <Confirm action={deleteWebhook} hidden={hidden} label="Remove webhook" confirm="Remove it for good">
        It gets no more events, and those that wait are dropped. They stay in the audit log.
      </Confirm>
    </ConsoleScreen>
  );
}
