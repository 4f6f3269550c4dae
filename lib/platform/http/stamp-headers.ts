/** Request headers by which the HTTP listener tells Next what only it can know. It overwrites a client's own. */
export const stampHeaders = {
  address: "x-sallyport-address",
  requestId: "x-sallyport-request-id",
  path: "x-sallyport-path",
  /** Set if the browser seems to have opened the site by another address than APP_URL. A bare proxy looks the same. */
  astray: "x-sallyport-astray",
  /** Proves that a request is one that Next made to this very process, on behalf of a client already stamped. */
  relay: "x-sallyport-relay",
} as const;
