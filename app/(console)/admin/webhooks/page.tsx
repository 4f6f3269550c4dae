import { Section } from "@/components/display/section";
import { Form, Submit } from "@/components/forms/form";
import { Item, Items } from "@/components/lists/items";
import { routes } from "@/lib/platform/routes";
import { requireOperator } from "@/lib/web/session/session-guards";
import { typesWords } from "@/lib/web/wording/webhooks";
import { listWebhooks } from "@/lib/webhooks/webhooks";
import type { ReactNode } from "react";
import { ConsoleScreen } from "../console-screen";
import { createWebhook } from "./actions";
import { WebhookFields } from "./fields";

export default async function WebhooksPage(): Promise<ReactNode> {
  const { ctx } = await requireOperator();
  return (
    <ConsoleScreen
      tab={routes.adminWebhooks}
      title="Webhooks"
      lead="Each audit event can be posted to a server of yours, signed by Standard Webhooks."
    >
      <Section title="Receivers">
        <Items empty="There is no webhook yet.">
          {(await listWebhooks(ctx)).map(({ id, url, types }) => (
            <Item
              key={id}
              icon="webhook"
              title={<a href={routes.adminWebhook(id)}>{url}</a>}
              detail={typesWords(types)}
            />
          ))}
        </Items>
      </Section>
      <Section title="Add a webhook">
        <Form action={createWebhook}>
          <WebhookFields />
          <Submit>Add webhook</Submit>
        </Form>
      </Section>
    </ConsoleScreen>
  );
}
