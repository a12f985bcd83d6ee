// The manual's lines for Neovim, in Neovim.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, scratch, spawn } from '../support/cli';
import { shell } from '../support/commands';
import { stepsIn } from '../support/transcript';

const hasNeovim = spawn('nvim', ['--version']).status === 0 || process.env.CI === 'true';

const session = `
local function await(what, done) assert(vim.wait(90000, done, 20), 'no ' .. what) end
local function say(text) io.stdout:write(text .. '\\n') end

vim.cmd('edit p.calc')
await('error', function() return #vim.diagnostic.get(0) > 0 end)
local problem = vim.diagnostic.get(0)[1]
say(problem.lnum .. ':' .. problem.col .. ' ' .. problem.message:match('^[^:]*'))

local program = vim.api.nvim_get_current_buf()
vim.cmd('edit calc.sem')
vim.fn.append('$', 'Cmd [[ 😀 Id ]] = 0! >- update(Id)')
await('refresh', function() return #vim.diagnostic.get(program) == 0 end)

vim.fn.cursor(1, #'language Calc extends L')
vim.cmd('normal gd')
await('jump', function() return vim.fn.expand('%:t') ~= 'calc.sem' end)
say(vim.fn.expand('%:t') .. ' ' .. vim.fn.getline('.'))
`;

(hasNeovim ? test : test.skip)('Neovim shows an error, follows an unsaved definition, and goes to its parent', () => {
  const steps = stepsIn(readFileSync(join(root, 'docs', 'papers-and-editors.md'), 'utf8'));
  const [lines] = steps.flatMap((step) => (step.kind === 'file' && step.name === 'init.lua' ? step.text : []));
  const calc = 'language Calc extends L\nextension .calc\n';
  const folder = scratch({
    'init.lua': lines,
    'session.lua': session,
    'calc.sem': calc,
    'p.calc': 'x := 1;\n  😀 x\n',
  });
  const home = ['CACHE', 'STATE', 'DATA'].map((kind) => `XDG_${kind}_HOME=${scratch()}`).join(' ');
  const { stdout, stderr } = shell(
    `${home} nvim --headless -n -u init.lua -c 'luafile session.lua' -c 'qall!'`,
    folder,
  );
  expect({ stdout, stderr }).toEqual({
    stdout: '1:2 syntax error\nl.sem language L\n',
    stderr: expect.not.stringMatching(/error/i),
  });
});
