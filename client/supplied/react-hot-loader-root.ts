// "react-hot-loader/root"

import { hot as hotIn } from 'react-hot-loader'

export const hot = hotIn()
