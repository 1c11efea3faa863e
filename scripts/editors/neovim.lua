-- Drives the policy-lint that is installed in the working directory, on a copy of fixtures/broken.
local function check(holds, what)
  if not holds then error('no ' .. what) end
end

local function typo()
  for _, found in ipairs(vim.diagnostic.get(0)) do
    if found.code == 'unknown-fault-name' then return found end
  end
end

local function ask(method, line, character, more)
  local position = { line = line, character = character }
  local params = { textDocument = { uri = vim.uri_from_bufnr(0) }, position = position, range = { start = position, ['end'] = position } }
  local _, answer = next(vim.lsp.buf_request_sync(0, 'textDocument/' .. method, vim.tbl_extend('force', params, more or {}), 20000))
  return answer.result
end

local function drive()
  local cmd = { 'node_modules/.bin/policy-lint', '--lsp' }
  vim.lsp.buf_attach_client(0, vim.lsp.start_client({ name = 'policy-lint', cmd = cmd, root_dir = vim.fn.getcwd() }))
  check(vim.wait(30000, function() return typo() ~= nil end, 20), 'diagnostic')
  local found = typo()
  check(vim.fn.getline(found.lnum + 1):sub(found.col + 1, found.end_col) == 'access_token_expird', 'exact range')
  check(vim.inspect(ask('completion', found.lnum, found.col)):find('invalid_access_token'), 'completion')

  vim.lsp.util.apply_workspace_edit(ask('codeAction', found.lnum, found.col, { context = { diagnostics = {} } })[1].edit, 'utf-16')
  check(vim.wait(30000, function() return typo() == nil end, 20), 'quick fix')

  local line, column = unpack(vim.fn.searchpos('Tag-Token', 'nw'))
  vim.lsp.util.apply_workspace_edit(ask('rename', line - 1, column, { newName = 'Mark-Token' }), 'utf-16')
  check(vim.fn.filereadable('apiproxy/policies/Mark-Token.xml') == 1, 'rename')
end

local ok, problem = pcall(drive)
if not ok then io.stderr:write('neovim: ', tostring(problem), '\n') end
vim.cmd(ok and 'qa!' or 'cq')
