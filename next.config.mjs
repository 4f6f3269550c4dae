/** @type {import("next").NextConfig} */
const config = {
  agentRules: false,
  generateBuildId: () => process.env.SALLYPORT_BUILD_ID ?? null,
  poweredByHeader: false,
  // Where password managers send someone whose password has leaked.
  redirects: async () => [
    { source: "/.well-known/change-password", destination: "/settings/password", permanent: false },
  ],
  devIndicators: false,
  images: { unoptimized: true },
  // `npm run typecheck` checks types; doing it in the build as well would double the wait at a first start.
  typescript: { ignoreBuildErrors: true },
  // Arguments of server actions hold passwords, and the addresses of mailed links hold tokens.
  logging: false,
  experimental: {
    // A ceiling for the upload of an ID. The listener holds every other request to BODY_LIMIT_KB.
    serverActions: { bodySizeLimit: "32mb" },
    // Loading every page at the start costs seconds and memory, and most instances serve only a few.
    preloadEntriesOnStart: false,
    // Nothing reads the maps of a production build, and they add to the wait at a first start.
    turbopackSourceMaps: process.env.NODE_ENV !== "production",
  },
  // Pages reach these through the list of protocols, and never load them. Only the listener does.
  serverExternalPackages: ["oidc-provider", "xml-crypto", "radius"],
  turbopack: { root: import.meta.dirname },
};

export default config;
