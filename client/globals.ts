// client.go ends this file with the script that makes the config's `define` into globals.
// As part of the bundle, a value cannot meet one of the runtime's own names by accident.

/** The frame of modules/codeCache.ts lacks the page's globals, which a value may read. */
export const isCacheFrame = (globalThis as { name?: unknown }).name === 'devserver-cache'
