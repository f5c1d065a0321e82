// The slowest modules and plugins.

import { ask } from './data.ts'
import { byID, type Child, counted, duration, element, moduleLink, refill } from './elements.ts'

export async function showSlowest(signal: AbortSignal): Promise<void> {
  const { modules = [], plugins = [], count, problem } = await ask('slowest', {}, signal)
  const moduleRows = modules.map(({ plugin, pluginTook, took, ...link }): Row => {
    return { name: moduleLink(link), note: pluginTook > took / 4 ? `${duration(pluginTook)} in ${plugin}` : '', took }
  })
  const pluginRows = plugins.map(({ name, calls, took }): Row => ({ name: element('span', 'module', name), note: counted(calls, 'call'), took }))
  refill(
    byID('slowest'),
    problem && element('p', 'fault', problem),
    ranking('Slowest modules', 'Module', moduleRows, `The last build of each, without its wait for a turn. ${counted(count, 'module')} in all.`, 'Nothing is built yet. Open the app first.'),
    ranking('Slowest plugins', 'Plugin', pluginRows, 'Time in Node since the config was read.', 'No plugin has run in Node.'),
  )
}

interface Row {
  name: Child
  note: string
  took: number
}

function ranking(title: string, column: string, rows: Row[], about: string, otherwise: string): HTMLElement {
  const heading = element('h1', '', title)
  if (!rows[0]) return element('div', '', heading, element('p', 'empty', otherwise))
  const most = rows[0].took || 1
  const body = rows.map(({ name, note, took }) => {
    const bar = element('div', 'bar')
    bar.style.width = `${(100 * took) / most}%`
    return element('tr', '', element('td', '', name, ' ', element('span', 'note', note), bar), element('td', 'time', duration(took)))
  })
  const head = element('thead', '', element('tr', '', element('th', '', column), element('th', 'time', 'Time')))
  return element('div', '', heading, element('p', 'faint', about), element('table', '', head, element('tbody', '', ...body)))
}
