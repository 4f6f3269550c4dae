import type { ReactNode } from "react";

export function Steps({ names, current }: { names: string[]; current: number }): ReactNode {
  return (
    <ol className="steps not-printed" aria-label="Progress">
      {names.map((name, index) => (
        <li key={name} aria-current={index === current ? "step" : undefined}>
          {index + 1}. {name}
        </li>
      ))}
    </ol>
  );
}
