// The browser runtime. Each page loads this once; the scripts that the server
// writes call its exports.

import './globals.ts'
import { connect } from './connection.ts'
import { startFeedback } from './feedback.ts'
import { storeCompiledCode } from './modules/codeCache.ts'
import { adoptSheets } from './modules/loader.ts'
import { showPluginError } from './overlay/overlay.ts'
import type { Page } from './protocol.ts'
import { attachToReact } from './react/renderers.ts'
import { settings } from './settings.ts'

export { importPinned, run } from './modules/loader.ts'

// A worker has no document. It runs modules, and takes no updates.
const meta = globalThis.document?.querySelector<HTMLMetaElement>('meta[name="devserver"]')
if (meta) {
  const page = JSON.parse(meta.content) as Page
  if (settings.react) attachToReact()
  startFeedback()
  adoptSheets(page.sheets)
  addEventListener('devserver:error', showPluginError)
  connect(page)
  addEventListener('load', () => void storeCompiledCode())
}
