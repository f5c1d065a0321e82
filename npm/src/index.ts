// "devserver" for a tool that loads the config by itself, such as Vitest. These are
// the functions that the Node helper gives a config, so the two cannot disagree.

import { setProject } from '../../internal/node/helper/project.ts'
import { vite } from '../../internal/node/helper/vite.ts'
import { findBinary } from './binary.ts'

export const {
  createLogger,
  defaultAllowedOrigins,
  defaultClientConditions,
  defaultClientMainFields,
  defaultExternalConditions,
  defaultServerConditions,
  defaultServerMainFields,
  defineConfig,
  isCSSRequest,
  mergeAlias,
  mergeConfig,
  normalizePath,
  resolveEnvPrefix,
  searchForWorkspaceRoot,
} = vite

export const loadEnv: typeof vite.loadEnv = (...args) => {
  setProject({ dir: process.cwd(), root: process.cwd(), binary: findBinary(), nodeEnv: '', config: null, settled: null })
  return vite.loadEnv(...args)
}
