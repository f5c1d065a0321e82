import { useEffect, useState } from 'react'

export function Clock() {
  const [seconds, setSeconds] = useState(0)
  useEffect(() => {
    const timer = setInterval(() => setSeconds((before) => before + 1), 1000)
    return () => clearInterval(timer)
  }, [])

  // throw new Error('Only the clock broke')

  return <span className="clock">Running for {seconds} s</span>
}
