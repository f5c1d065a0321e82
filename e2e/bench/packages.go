package main

import (
	"fmt"
	"maps"
	"strings"
)

// area is a section of the dashboard, with the icons and the kind of chart that it imports.
type area struct{ name, muiIcon, lucideIcon, chart, series, dateStep string }

var areas = []area{
	{"Revenue", "AttachMoney", "Wallet", "AreaChart", "Area", "subMonths"},
	{"Orders", "ShoppingCart", "Package", "BarChart", "Bar", "subDays"},
	{"Customers", "People", "UserPlus", "LineChart", "Line", "subWeeks"},
	{"Shipping", "LocalShipping", "Truck", "ComposedChart", "Bar", "subBusinessDays"},
	{"Inventory", "Inventory", "Boxes", "BarChart", "Bar", "subWeeks"},
	{"Support", "SupportAgent", "LifeBuoy", "LineChart", "Line", "subDays"},
	{"Campaigns", "Campaign", "Megaphone", "AreaChart", "Area", "subQuarters"},
	{"Invoices", "Receipt", "FileText", "ComposedChart", "Line", "subMonths"},
}

// dashboardApp has few files of its own and many from packages, most of them through barrels.
func dashboardApp() app {
	files := maps.Clone(dashboardProject)
	var imports, sections strings.Builder
	for i, a := range areas {
		fill := strings.NewReplacer("$Name", a.name, "$MuiIcon", a.muiIcon, "$LucideIcon", a.lucideIcon,
			"$Chart", a.chart, "$Series", a.series, "$dateStep", a.dateStep, "$seed", fmt.Sprint(i+3))
		for name, text := range areaFiles {
			files[fill.Replace("src/areas/$Name/"+name)] = fill.Replace(text)
		}
		imports.WriteString(fill.Replace("import { $NameSection } from './areas/$Name/$NameSection'\n"))
		sections.WriteString(fill.Replace("          <$NameSection />\n"))
	}
	files["src/App.tsx"] = fmt.Sprintf(dashboardRoot, &imports, unedited, &sections)
	return app{
		name:     "Dashboard heavy in packages",
		files:    files,
		packages: everyPackage,
		only:     viteTools,
		// Recharts draws in a later render than the rest.
		rendered: fmt.Sprintf(`document.getElementById('leaf') !== null && document.querySelectorAll('.recharts-xAxis').length === %d`, len(areas)),
		complete: fmt.Sprintf(dashboardCheck, len(areas)),
		leaf:     target{file: "src/layout/SyncStatus.tsx", id: "leaf"},
		root:     target{file: "src/App.tsx", id: "title"},
	}
}

// dashboardCheck looks in each section for the work of each package.
const dashboardCheck = `document.querySelectorAll('main > section').length === %d &&
	[...document.querySelectorAll('main > section')].every(section =>
		getComputedStyle(section).display === 'grid' &&
		getComputedStyle(section.querySelector('.MuiCard-root')).borderRadius === '10px' &&
		section.querySelector('h2 .MuiSvgIcon-root path') !== null &&
		section.querySelector('svg.lucide > *') !== null &&
		section.querySelector('.recharts-area, .recharts-bar, .recharts-line') !== null &&
		section.querySelector('time').textContent === 'Jun 15, 2024')`

const dashboardRoot = `import { CssBaseline, ThemeProvider, Typography } from '@mui/material'
import { useState } from 'react'
%simport { Sidebar } from './layout/Sidebar'
import { TopBar } from './layout/TopBar'
import { theme } from './theme'

export default function App() {
  const [menuOpen, setMenuOpen] = useState(true)
  return (
    <ThemeProvider theme={theme}>
      <CssBaseline />
      <TopBar onMenu={() => setMenuOpen(!menuOpen)} />
      <div className="flex bg-slate-50">
        {menuOpen && <Sidebar />}
        <main className="flex flex-1 flex-col gap-8 p-6">
          <Typography id="title" variant="h4" component="h1">%s</Typography>
%s        </main>
      </div>
    </ThemeProvider>
  )
}
`
