// The Node helper. Each method is a function of one JSON value; the Go side
// that calls it has the same shapes.

import { callConfig, readConfig } from './config.ts'
import { setProject } from './project.ts'
import { proxyBypass, proxyEmit, proxyEvents } from './proxy.ts'
import { serve } from './rpc.ts'
import { compileStyle } from './styles.ts'
import { compileSolid, warmSolid } from './solid.ts'

serve({
  project: setProject,
  readConfig,
  callConfig,
  proxyBypass,
  proxyEvents,
  proxyEmit,
  compileStyle,
  compileSolid,
  warmSolid,
})
