package e2e

import "testing"

func TestEffectsRunAgainInStrictMode(t *testing.T) {
	app := serveReact(t, files{
		"src/App.tsx": `import { StrictMode } from 'react'; import { Plain, Memo, Ref } from './parts'
export default () => <StrictMode><h1><Plain /><Memo /><Ref /></h1></StrictMode>`,
		"src/parts.tsx": `import { forwardRef, memo, useEffect, useState } from 'react'
function useText() { const [text, set] = useState(''); useEffect(() => set('old'), []); return text }
function Added() {
  const [n, set] = useState(0)
  if (n) log('renders')
  return <button onClick={() => set(1)}>+</button>
}
export const Plain = () => <>{useText()}{null}</>, Memo = memo(() => useText()), Ref = forwardRef((_, ref) => useText())`,
	})
	tab := app.open("/")
	tab.wantText("h1", "oldoldold")

	app.edit("src/parts.tsx", "'old'", "'new'", "{null}", "<Added />")

	tab.wantText("h1", "new+newnew")
	tab.click("button")
	tab.wantLogs("renders", "renders") // StrictMode holds again, for what the update mounted too
	tab.wantNoReload()
}
