import path from "node:path";

const config = {
  agentRules: false,
  typescript: { ignoreBuildErrors: true },
  turbopack: { root: path.resolve(import.meta.dirname, "../..") },
};

export default config;
