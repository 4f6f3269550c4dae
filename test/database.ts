import { inject } from "vitest";
import { copyTemplate } from "./template";

export const newDatabase = (template: "migrated" | "template0" = "migrated") =>
  copyTemplate(inject("postgresUrl"), template);
