import { render } from '@solidjs/web'
import App from './App'

render(() => <App />, document.getElementById('root')!)
