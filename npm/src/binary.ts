// Where the binary is, for the launcher and for loadEnv.

import { accessSync, constants } from 'node:fs'
import { join } from 'node:path'

/** The packer defines this. `builtHere` names the binary beside this script, in an install from git. */
declare const RELEASE: { version: string; platforms: string[]; builtHere: string }

export function findBinary(): string {
  const binary = RELEASE.builtHere ? join(__dirname, RELEASE.builtHere) : inPlatformPackage()
  try {
    accessSync(binary, constants.X_OK)
  } catch (cause) {
    throw new Error(`${binary} is missing or may not be run. Delete node_modules and install again.`, { cause })
  }
  return binary
}

function inPlatformPackage(): string {
  const platform = `${process.platform}-${process.arch}`
  const name = `@devserver/${platform}`
  const tarball = `devserver-${platform}-${RELEASE.version}.tgz`
  if (!RELEASE.platforms.includes(platform)) {
    throw new Error(`There is no binary for ${platform}. Install devserver from its git URL, which builds one with Go.`)
  }
  const manifest = manifestOf(name)
  if (!manifest) {
    const other = RELEASE.platforms.find((each) => manifestOf(`@devserver/${each}`))
    throw new Error(
      other
        ? `These packages were installed for ${other}, but this is ${platform}. Delete node_modules and install again on this system.`
        : `${name}, the package with the binary, is not installed. Run "npm install --include=optional", or install ${tarball}.`,
    )
  }
  const { version } = require(manifest) as { version: string }
  if (version !== RELEASE.version) throw new Error(`${name} is version ${version}, but devserver is ${RELEASE.version}. Install ${tarball}.`)
  return join(manifest, '../bin', process.platform === 'win32' ? 'devserver.exe' : 'devserver')
}

function manifestOf(name: string): string | undefined {
  try {
    return require.resolve(`${name}/package.json`)
  } catch {
    return undefined
  }
}
