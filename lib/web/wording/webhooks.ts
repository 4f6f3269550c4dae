import type { Deliveries } from "@/lib/webhooks/deliveries";
import { about, type Wording } from "./words";

export const webhookWording = {
  "webhook-unusable": about("url", "Give a whole http or https address, with no user name, password or # in it."),
  "webhook-plain-http": about(
    "url",
    "Events would cross the network in the clear. Use https, or allow plain http if that network is private.",
  ),
  "webhook-taken": about("url", "A webhook has that address already."),
  "no-such-webhook": "There is no such webhook. It may have been removed.",
  "webhook-failed": ({ item }) => `The receiver did not take the test: ${item}`,
  "event-type-unknown": ({ item }) => ({
    field: "types",
    text: `“${item}” is no kind of event. Give one such as session.started, or a subject such as recovery. The manual's page on events lists them.`,
  }),
} satisfies Wording;

export function typesWords(types: string[]): string {
  return types.join(" ") || "All events";
}

export function backlogWords({ waiting, givenUp }: Deliveries): string {
  return `${waiting.toLocaleString("en")} waiting, ${givenUp.toLocaleString("en")} given up`;
}
