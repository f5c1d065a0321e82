// The way to the server's standing methods (Helper.Handle in node.go), which need no call to be under way.

import type { CallBack } from '../rpc.ts'

export let callServer: CallBack

export function linkToServer(callBack: CallBack): void {
  callServer = callBack
}
