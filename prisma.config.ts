import { defineConfig } from "prisma/config";

// Prisma's CLI downloads a native schema engine unless this names an existing file. `generate`, `validate` and
// `format` never run it. Its `migrate` commands would, so use `npm run migration` and `npm run drift` instead.
process.env.PRISMA_SCHEMA_ENGINE_BINARY ??= process.execPath;

export default defineConfig({ schema: "prisma/schema.prisma" });
