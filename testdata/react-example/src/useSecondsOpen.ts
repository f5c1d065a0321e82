import { useEffect, useState } from 'react'

export function useSecondsOpen(): string {
  const [seconds, setSeconds] = useState(0)
  useEffect(() => {
    const timer = setInterval(() => setSeconds((before) => before + 1), 1000)
    return () => clearInterval(timer)
  }, [])
  return `${seconds} s`
}
