local n, s = io.read("n"), 0
for i = 1, n do
  local x = i
  while x ~= 1 do
    if x & 1 == 0 then x, s = x >> 1, s + 1 else x, s = (3 * x + 1) >> 1, s + 2 end
  end
end
print("s = " .. s)
