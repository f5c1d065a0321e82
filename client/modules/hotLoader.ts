// What supplied/react-hot-loader.ts needs of the runtime.

type Observer = (value: unknown, name: string, file: string) => void

const cold = new WeakSet<object>()
let observer: Observer | undefined

export const loaderHooks = {
  /** Makes each edit remount a component. */
  makeCold: (component: object): void => void cold.add(component),
  /** Sees each top-level value that may be a component, from now on. */
  observe: (next: Observer): void => void (observer = next),
}

export function isCold(component: unknown): boolean {
  return cold.has(component as object)
}

export function announce(value: unknown, name: string, file: string): void {
  observer?.(value, name, file)
}
