// The Node helper. Each method is a function of one JSON value; the Go side
// that calls it has the same shapes.

import module from 'node:module'

import { callConfig, readConfig } from './config.ts'
import { costs, pluginTimes, timed } from './costs.ts'
import { shareTerminal } from './output.ts'
import { buildMethods } from './plugins/build.ts'
import { listHooks, runHook } from './plugins/container.ts'
import { configureServer, serverNews } from './plugins/devServer.ts'
import { filesChanged } from './plugins/hotUpdate.ts'
import { transformPage } from './plugins/html.ts'
import { processModule, resolveId, startPlugins } from './plugins/modules.ts'
import { type Project, setProject } from './project.ts'
import { proxyBypass, proxyEmit, proxyEvents } from './proxy.ts'
import { linkToServer, serve } from './rpc.ts'
import { compileStyle } from './styles.ts'
import { compileSolid, warmSolid } from './solid.ts'

// From 22.8, Node can keep the compiled code of plugins for the next start. It is asked to write
// that once the start is over, since the helper may be killed before it exits.
const compileCache = module as { enableCompileCache?(): unknown; flushCompileCache?(): void }
compileCache.enableCompileCache?.()
setTimeout(() => compileCache.flushCompileCache?.(), 8000).unref()

shareTerminal()
serve({
  project(project: Project, callBack) {
    setProject(project)
    linkToServer(callBack)
  },
  readConfig,
  callConfig,
  listHooks,
  runHook,
  startPlugins,
  resolveId,
  processModule,
  pluginTimes,
  costs,
  transformPage,
  ...buildMethods,
  configureServer,
  serverNews,
  filesChanged,
  proxyBypass,
  proxyEvents,
  proxyEmit,
  compileStyle: timed('CSS tools (Tailwind, PostCSS, Sass…)', compileStyle),
  compileSolid: timed('Solid compiler', compileSolid),
  warmSolid,
})
