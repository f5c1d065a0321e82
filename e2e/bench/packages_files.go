package main

// areaFiles are written once for each area of the dashboard.
var areaFiles = map[string]string{
	"data.ts": `import { $dateStep } from 'date-fns'
import { today } from '../../calendar'

export const entries = Array.from({ length: 6 }, (_, i) => ({
  id: i + 1,
  date: $dateStep(today, i),
  amount: 200 + ((i * $seed * 137) % 800),
  settled: (i + $seed) % 3 > 0,
}))
`,
	"$NameSection.tsx": `import { $MuiIcon } from '@mui/icons-material'
import { $NameChart } from './$NameChart'
import { $NameFilters } from './$NameFilters'
import { $NameSummary } from './$NameSummary'
import { $NameTable } from './$NameTable'

export function $NameSection() {
  return (
    <section className="grid grid-cols-1 gap-4 lg:grid-cols-2">
      <h2 className="flex items-center gap-2 text-xl font-semibold text-slate-800">
        <$MuiIcon color="primary" /> $Name
      </h2>
      <$NameFilters />
      <div className="space-y-4">
        <$NameSummary />
        <$NameChart />
      </div>
      <$NameTable />
    </section>
  )
}
`,
	"$NameSummary.tsx": `import { TrendingDown, TrendingUp } from '@mui/icons-material'
import { Avatar, Card, CardContent, LinearProgress, Typography } from '@mui/material'
import { $LucideIcon } from 'lucide-react'
import { entries } from './data'

export function $NameSummary() {
  const total = entries.reduce((sum, entry) => sum + entry.amount, 0)
  const settled = entries.filter((entry) => entry.settled).length
  return (
    <Card variant="outlined">
      <CardContent className="flex items-center gap-4">
        <Avatar sx={{ bgcolor: 'primary.main' }}>
          <$LucideIcon size={20} />
        </Avatar>
        <Typography variant="h5" component="p">{total.toLocaleString('en')}</Typography>
        {entries[0].amount > entries[1].amount ? <TrendingUp color="success" /> : <TrendingDown color="error" />}
      </CardContent>
      <LinearProgress variant="determinate" value={(100 * settled) / entries.length} />
    </Card>
  )
}
`,
	"$NameChart.tsx": `import { Paper, useTheme } from '@mui/material'
import { format } from 'date-fns'
import { $Series, $Chart, CartesianGrid, Tooltip, XAxis, YAxis } from 'recharts'
import { entries } from './data'

const points = entries.map((entry) => ({ day: format(entry.date, 'd MMM'), amount: entry.amount })).reverse()

export function $NameChart() {
  const colour = useTheme().palette.primary.main
  return (
    <Paper variant="outlined" className="p-3">
      <$Chart width={380} height={180} data={points}>
        <CartesianGrid strokeDasharray="3 3" />
        <XAxis dataKey="day" />
        <YAxis />
        <Tooltip />
        <$Series dataKey="amount" stroke={colour} fill={colour} isAnimationActive={false} />
      </$Chart>
    </Paper>
  )
}
`,
	"$NameTable.tsx": `import { CheckCircle, Schedule } from '@mui/icons-material'
import { Chip, Paper, Table, TableBody, TableCell, TableContainer, TableHead, TableRow, TableSortLabel } from '@mui/material'
import { compareAsc, compareDesc, format, formatISO } from 'date-fns'
import { useState } from 'react'
import { entries } from './data'

export function $NameTable() {
  const [ascending, setAscending] = useState(false)
  const rows = [...entries].sort((a, b) => (ascending ? compareAsc : compareDesc)(a.date, b.date))
  return (
    <TableContainer component={Paper} variant="outlined">
      <Table size="small">
        <TableHead>
          <TableRow>
            <TableCell>
              <TableSortLabel active direction={ascending ? 'asc' : 'desc'} onClick={() => setAscending(!ascending)}>
                Date
              </TableSortLabel>
            </TableCell>
            <TableCell align="right">Amount</TableCell>
            <TableCell>Status</TableCell>
          </TableRow>
        </TableHead>
        <TableBody>
          {rows.map((row) => (
            <TableRow key={row.id} hover>
              <TableCell>
                <time dateTime={formatISO(row.date)}>{format(row.date, 'PP')}</time>
              </TableCell>
              <TableCell align="right" className="tabular-nums">{row.amount}</TableCell>
              <TableCell>
                <Chip size="small" icon={row.settled ? <CheckCircle /> : <Schedule />} label={row.settled ? 'Settled' : 'Open'} />
              </TableCell>
            </TableRow>
          ))}
        </TableBody>
      </Table>
    </TableContainer>
  )
}
`,
	"$NameFilters.tsx": `import { Button, MenuItem, TextField } from '@mui/material'
import { Download } from 'lucide-react'
import { useState } from 'react'

export function $NameFilters() {
  const [period, setPeriod] = useState('month')
  return (
    <div className="flex items-center justify-end gap-3">
      <TextField select size="small" label="Period" value={period} onChange={(event) => setPeriod(event.target.value)}>
        <MenuItem value="week">Week</MenuItem>
        <MenuItem value="month">Month</MenuItem>
        <MenuItem value="year">Year</MenuItem>
      </TextField>
      <Button variant="outlined" startIcon={<Download size={16} />}>Export</Button>
    </div>
  )
}
`,
}

var dashboardProject = map[string]string{
	"package.json": `{
  "name": "bench-dashboard",
  "private": true,
  "type": "module",
  "dependencies": {
    "@emotion/react": "*",
    "@emotion/styled": "*",
    "@mui/icons-material": "*",
    "@mui/material": "*",
    "date-fns": "*",
    "lucide-react": "*",
    "react": "*",
    "react-dom": "*",
    "react-is": "*",
    "recharts": "*"
  },
  "devDependencies": { "@tailwindcss/vite": "*", "@vitejs/plugin-react": "*", "tailwindcss": "*", "vite": "*" }
}
`,
	".gitignore":    "node_modules\ndist\n",
	"tsconfig.json": reactProject["tsconfig.json"],
	"index.html":    indexHTML,
	"vite.config.ts": `import tailwindcss from '@tailwindcss/vite'
import react from '@vitejs/plugin-react'
import { defineConfig } from 'vite'

export default defineConfig({
  plugins: [react(), tailwindcss()],
})
`,
	"src/main.tsx": `import { createRoot } from 'react-dom/client'
import App from './App'
import './index.css'

createRoot(document.getElementById('root')!).render(<App />)
`,
	"src/index.css": `@import 'tailwindcss';

@theme {
  --color-brand: #3f51b5;
}
`,
	"src/theme.ts": `import { createTheme } from '@mui/material'

export const theme = createTheme({
  palette: { primary: { main: '#3f51b5' } },
  shape: { borderRadius: 10 },
})
`,
	"src/calendar.ts": `import { parseISO } from 'date-fns'

export const today = parseISO('2024-06-15T12:00:00')
`,
	"src/layout/TopBar.tsx": `import { Menu, Notifications } from '@mui/icons-material'
import { AppBar, Badge, IconButton, InputBase, Toolbar, Tooltip } from '@mui/material'
import { Search } from 'lucide-react'
import { AccountMenu } from './AccountMenu'

export function TopBar({ onMenu }: { onMenu: () => void }) {
  return (
    <AppBar position="static" color="inherit" elevation={1}>
      <Toolbar className="gap-3">
        <IconButton aria-label="Menu" onClick={onMenu}>
          <Menu />
        </IconButton>
        <Search className="text-brand" size={18} />
        <InputBase className="flex-1" placeholder="Search" />
        <Tooltip title="Notifications">
          <Badge badgeContent={4} color="error">
            <Notifications />
          </Badge>
        </Tooltip>
        <AccountMenu />
      </Toolbar>
    </AppBar>
  )
}
`,
	"src/layout/AccountMenu.tsx": `import { AccountCircle, Logout } from '@mui/icons-material'
import { IconButton, ListItemIcon, Menu, MenuItem } from '@mui/material'
import { useState } from 'react'

export function AccountMenu() {
  const [anchor, setAnchor] = useState<HTMLElement | null>(null)
  return (
    <>
      <IconButton aria-label="Account" onClick={(event) => setAnchor(event.currentTarget)}>
        <AccountCircle />
      </IconButton>
      <Menu anchorEl={anchor} open={anchor !== null} onClose={() => setAnchor(null)}>
        <MenuItem onClick={() => setAnchor(null)}>
          <ListItemIcon><Logout /></ListItemIcon>
          Sign out
        </MenuItem>
      </Menu>
    </>
  )
}
`,
	"src/layout/Sidebar.tsx": `import { Divider, List, ListItemButton, ListItemIcon, ListItemText } from '@mui/material'
import { Calendar, House, Inbox, Settings } from 'lucide-react'
import { useState } from 'react'
import { SyncStatus } from './SyncStatus'

const pages = { Overview: House, Inbox, Calendar, Settings }

export function Sidebar() {
  const [current, setCurrent] = useState('Overview')
  return (
    <nav className="w-52 shrink-0 border-r border-slate-200 bg-white">
      <List>
        {Object.entries(pages).map(([name, Icon]) => (
          <ListItemButton key={name} selected={name === current} onClick={() => setCurrent(name)}>
            <ListItemIcon><Icon size={18} /></ListItemIcon>
            <ListItemText primary={name} />
          </ListItemButton>
        ))}
      </List>
      <Divider />
      <SyncStatus />
    </nav>
  )
}
`,
	"src/layout/SyncStatus.tsx": `import { CloudDone } from '@mui/icons-material'
import { Typography } from '@mui/material'
import { formatDistance, subMinutes } from 'date-fns'
import { today } from '../calendar'

export function SyncStatus() {
  return (
    <div className="space-y-1 p-4 text-sm text-slate-500">
      <CloudDone fontSize="small" /> {formatDistance(subMinutes(today, 5), today, { addSuffix: true })}
      <Typography id="leaf" variant="body2">` + unedited + `</Typography>
    </div>
  )
}
`,
}
