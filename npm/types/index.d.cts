// "devserver": what a config imports.

import type { Aliases, Awaitable, ConfigEnv, LogLevel, UserConfig } from './config.cjs'
import type { Logger } from './plugin.cjs'

export type { BuildOptions } from './build.cjs'
export type { Budget, ComponentTransform, ConfigEnv, CSSOptions, DevserverOptions, I18nOptions, LogLevel, ResolveOptions, UserConfig } from './config.cjs'
export type { DevServer, Logger, Plugin, PluginOption } from './plugin.cjs'
export type { PreviewOptions, ProxyOptions, ServerOptions } from './server.cjs'

/** Returns its argument, which it gives types to. */
export function defineConfig<Result extends Awaitable<UserConfig>>(config: (env: ConfigEnv) => Result): (env: ConfigEnv) => Result
export function defineConfig(config: Promise<UserConfig>): Promise<UserConfig>
export function defineConfig(config: UserConfig): UserConfig

/** The variables of the env files in `dir` and of the environment that have a prefix, `VITE_` by default. */
export function loadEnv(mode: string, dir: string | false, prefixes?: string | string[]): Record<string, string>
/** Lays one config over another. Objects are merged, and lists are joined. */
export function mergeConfig(base: UserConfig, overrides: UserConfig): UserConfig
export function mergeAlias(base?: Aliases, overrides?: Aliases): Aliases | undefined
/** Gives a path forward slashes. */
export function normalizePath(path: string): string
export function searchForWorkspaceRoot(start: string, fallback?: string): string
export function createLogger(level?: LogLevel): Logger
export function isCSSRequest(id: string): boolean
export function resolveEnvPrefix(config: UserConfig): string[]

export const defaultAllowedOrigins: RegExp
export const defaultClientConditions: readonly string[]
export const defaultClientMainFields: readonly string[]
export const defaultExternalConditions: readonly string[]
export const defaultServerConditions: readonly string[]
export const defaultServerMainFields: readonly string[]
