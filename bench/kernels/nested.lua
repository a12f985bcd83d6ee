local n, s = io.read("n"), 0
for i = 0, n do
  local room = n * n - i * i
  for j = 0, n do
    if j * j <= room then s = s + 1 end
  end
end
print("s = " .. s)
