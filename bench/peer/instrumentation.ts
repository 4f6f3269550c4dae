// Without a file of its own, the build would take Sallyport's from the root.
export {};
