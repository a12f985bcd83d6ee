local function tak(x, y, z)
  while y < x do x, y, z = tak(x - 1, y, z), tak(y - 1, z, x), tak(z - 1, x, y) end
  return z
end
local n = io.read("n")
print(tak(3 * n, 2 * n, n))
