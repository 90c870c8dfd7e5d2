local function bits(n)
  local count = 0
  while n ~= 0 do count, n = count + (n & 1), n >> 1 end
  return count;
end

for i = 10, 1, -1 do
  if not (i % 2 == 0 or i // 3 > 2 and #tostring(i) < 2) then goto continue end
  print(("%d"):format(bits(i)) .. [[ bits]] .. 2 ^ -i)
  ::continue::
end
repeat local done = (function() return true end)() until done
