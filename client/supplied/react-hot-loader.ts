// "react-hot-loader". The runtime swaps components itself, so what is left to do
// here is the app's own error display, and its hooks.

import { Component, createElement, forwardRef } from 'react'

interface ContainerProps {
  errorBoundary?: boolean
  errorReporter?: unknown
  children?: unknown
}

interface Config {
  logLevel?: string | false
  errorReporter?: unknown
  ErrorOverlay?: unknown
  onComponentRegister?: ((type: unknown, name: string, file: string) => unknown) | false
  onComponentCreate?: ((type: unknown, displayName: string) => unknown) | false
}

interface Named {
  displayName?: string
  name?: string
  $$typeof?: symbol
}

const config: Config = { logLevel: 'error' }

export function setConfig(given: Config): void {
  if (!import.meta.webpackHot) return
  Object.assign(config, given)
  import.meta.runtime.observe((type, name, file) => {
    const { displayName, name: ownName, $$typeof } = Object(type) as Named
    if (typeof type !== 'function' && !$$typeof) return
    if (config.onComponentRegister) config.onComponentRegister(type, name, file)
    if (config.onComponentCreate) config.onComponentCreate(type, displayName || ownName || name)
  })
}

export function cold<T extends object>(component: T): T {
  if (import.meta.webpackHot) import.meta.runtime.makeCold(component)
  return component
}

export function areComponentsEqual(a: unknown, b: unknown): boolean {
  if (!import.meta.webpackHot) return a === b
  const { familyOf } = import.meta.runtime
  return (familyOf(a) ?? a) === (familyOf(b) ?? b)
}

export function configureComponent(): void {}

function showsErrors({ errorBoundary = true, errorReporter }: ContainerProps): boolean {
  return errorBoundary && Boolean(errorReporter ?? config.errorReporter ?? config.ErrorOverlay)
}

interface Caught {
  failure?: { error: unknown } | undefined
  errorInfo?: unknown
  /** An update brought the error in. */
  isHot?: boolean
}

class HotErrorBoundary extends Component<{ container: AppContainer; children?: unknown }, Caught> {
  /** Tells react/guards.ts not to keep an error inside the component that threw it. */
  static readonly takesHotErrors = true
  override state: Caught = {}

  static getDerivedStateFromError(error: unknown): Caught {
    return import.meta.webpackHot?.status() === 'apply' ? { failure: { error }, isHot: true } : { failure: { error } }
  }

  componentDidCatch(error: unknown, errorInfo: unknown): void {
    if (['debug', 'log', 'warn', 'error'].includes(String(config.logLevel))) console.error('[react-hot-loader]', error)
    this.setState({ errorInfo })
  }

  componentDidUpdate(): void {
    if (this.state.isHot && !this.state.failure) this.setState({ isHot: false })
  }

  override render(): unknown {
    const { failure, errorInfo, isHot } = this.state
    if (!failure) return this.props.children
    if (!isHot) throw failure.error // it is for the app's own boundaries
    const { container } = this.props
    const report = { error: failure.error, errorInfo, component: container }
    const reporter = container.props.errorReporter ?? config.errorReporter
    return reporter ? createElement(reporter, report) : createElement(config.ErrorOverlay, { errors: [report] })
  }
}

export class AppContainer extends Component<ContainerProps> {
  readonly #boundary: { current: HotErrorBoundary | null } = { current: null }

  retryHotLoaderError(): void {
    this.#boundary.current?.setState({ failure: undefined })
  }

  override render(): unknown {
    const { children = null } = this.props
    if (!import.meta.webpackHot || !showsErrors(this.props)) return children
    return createElement(HotErrorBoundary, { container: this, ref: this.#boundary }, children)
  }
}

const readByReact = new Set(
  '$$typeof type render compare displayName defaultProps propTypes contextType contextTypes childContextTypes getDerivedStateFromProps getDerivedStateFromError'.split(' '),
)

/** Returns the component itself, unless there are errors to show for it. */
function contain<T extends object>(component: T, props: ContainerProps = {}): T {
  if (!import.meta.webpackHot || !showsErrors(props)) return component
  const contained = forwardRef((own, ref) => createElement(AppContainer, props, createElement(component, ref ? { ...own, ref } : own)))
  return Object.assign(contained, Object.fromEntries(Object.entries(component).filter(([key]) => !readByReact.has(key)))) as T
}

/** The module is not made to accept itself: importers of its other exports would go stale. */
export function hot(_module?: unknown): typeof contain {
  return contain
}

// Packages that were published with the output of its Babel plugin call these.
export function enterModule(): void {}
export function leaveModule(): void {}
function register(): void {}

export default { AppContainer, areComponentsEqual, cold, configureComponent, hot, register, setConfig }
