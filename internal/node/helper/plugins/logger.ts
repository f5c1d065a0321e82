// The logger that configs and plugins get.

export function createLogger(level = 'info'): object {
  const shows = (kind: string): boolean => {
    const levels = ['silent', 'error', 'warn', 'info']
    return levels.indexOf(kind) <= levels.indexOf(level)
  }
  const warned = new Set<string>()
  const logged = new WeakSet<object>()
  const logger = {
    hasWarned: false,
    info(message: string): void {
      if (shows('info')) process.stdout.write(`${message}\n`)
    },
    warn(message: string): void {
      logger.hasWarned = true
      if (shows('warn')) process.stderr.write(`${message}\n`)
    },
    warnOnce(message: string): void {
      if (!warned.has(message)) logger.warn(message)
      warned.add(message)
    },
    error(message: string, options?: { error?: object | null }): void {
      if (options?.error) logged.add(options.error)
      if (shows('error')) process.stderr.write(`${message}\n`)
    },
    hasErrorLogged: (error: object): boolean => logged.has(error),
    clearScreen(): void {}, // the screen is the server's
  }
  return logger
}
