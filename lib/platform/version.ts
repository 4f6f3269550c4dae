/** Sallyport's own. An app that is built inside it may give package.json another. */
export const VERSION = "0.3.0";
