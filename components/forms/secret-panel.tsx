"use client";

import { fillText } from "@/components/display/fill";
import { Said } from "@/components/display/notice";
import type { Patterns } from "@/lib/platform/language/translator";
import type { NewSecret } from "@/lib/web/forms/forms";
import type { Words } from "@/lib/web/wording/words";
import { type ReactNode, useEffect, useRef } from "react";
import { CopyButton } from "./script-buttons";

/** It takes the focus, which scrolls it into view with JavaScript or without. */
export function SecretPanel({
  secret: { heading, label, value, beside = {}, words },
  said,
}: {
  secret: NewSecret & { words: Patterns<"copy"> };
  said?: Words;
}): ReactNode {
  const panel = useRef<HTMLDivElement>(null);
  useEffect(() => panel.current?.focus(), []);
  return (
    <div ref={panel} className="secret-panel stack" role="group" aria-label={heading} tabIndex={-1} autoFocus>
      <p>
        <strong data-icon="key"> {words.now}</strong> {said && <Said words={said} />}
      </p>
      <Copyable label={label} value={value} words={words} />
      {Object.entries(beside).map(([name, text]) => (
        <Copyable key={name} label={name} value={text} words={words} />
      ))}
    </div>
  );
}

export function Copyable({
  label,
  value,
  words,
}: {
  label: string;
  value: string;
  words: Patterns<"copy">;
}): ReactNode {
  return (
    <div className={value.includes("\n") ? "copyable long" : "copyable"}>
      <span className="small">{label}</span> <code>{value}</code>{" "}
      <CopyButton text={value} words={words}>
        <span aria-hidden>{words.button}</span>
        <span className="for-readers">{fillText(words["button-for"], { label })}</span>
      </CopyButton>
    </div>
  );
}
