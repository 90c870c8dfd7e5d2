--[[ A queue, with
     its two ends ]]
local Queue = { limit = 0x10, ["kind"] = 'fifo'; 1.5e3, }
Queue.__index = Queue

function Queue.new(...)
  local self <const> = setmetatable({ first = 1, last = 0 }, Queue)
  for _, item in ipairs { ... } do self:push(item) end
  return self
end

function Queue:push(item)
  if self.last - self.first + 1 >= self.limit then
    error "full\n" -- no room
  elseif item == nil then
    return
  else
    self.last, self[self.last + 1] = self.last + 1, item
  end
end
