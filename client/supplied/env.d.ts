// What the supplied modules can count on. They run as modules of the app, so
// they import only types from the runtime, and a build leaves import.meta empty.

interface ImportMeta {
  readonly webpackHot?: import('../hot/webpack.ts').WebpackHot
  readonly runtime: typeof import('../modules/hotLoader.ts').loaderHooks & { familyOf(type: unknown): object | undefined }
}

declare module 'react' {
  export class Component<Props, State = object> {
    props: Props
    state: State
    setState(state: Partial<State>): void
    render(): unknown
  }
  export function createElement(type: unknown, props?: object | null, ...children: unknown[]): unknown
  export function forwardRef(render: (props: object, ref: unknown) => unknown): object
}

declare module 'react-hot-loader' {
  export const hot: typeof import('./react-hot-loader.ts').hot
}
