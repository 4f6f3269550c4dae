import { useTranslator } from "@/lib/web/language/language";
import type { ReactNode } from "react";

export function Steps({ names, current }: { names: string[]; current: number }): ReactNode {
  const t = useTranslator();
  return (
    <ol className="steps not-printed" aria-label={t("setup.progress")}>
      {names.map((name, index) => (
        <li key={name} aria-current={index === current ? "step" : undefined}>
          {index + 1}. {name}
        </li>
      ))}
    </ol>
  );
}
