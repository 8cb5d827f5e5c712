"""A part's worked solution, as code that runs in a notebook cell."""

from __future__ import annotations

import ast
import linecache
import textwrap
from collections.abc import Iterator

from relteach.problems.problem import Method, Part, Problem


def worked_solution(problem: Problem, part: Part, method: Method | None = None) -> str:
    """The part's own code with the imports and helpers that it uses, ending in its answer.

    It reads the student's numbers from ``given``, and earlier parts from their names. Another
    ``method`` of the part, such as a mistake, can be written out in the same way.
    """
    method = method or part.worked or part.key
    lines, module, node = _source_of(method)
    statements = node.body[1:] if ast.get_docstring(node) else node.body
    start = node.body[0].end_lineno if ast.get_docstring(node) else None
    if start is None:
        start = statements[0].lineno - 1
        while lines[start - 1].lstrip().startswith("#"):
            start -= 1
    body = textwrap.dedent("".join(lines[start : node.end_lineno])).strip("\n")
    arguments = ", ".join(method.arguments)
    if part.kind.probed:
        code = f"def {part.name}({arguments}):\n{textwrap.indent(body, '    ')}"
    elif _can_stand_alone(statements, problem):
        givens = [f"{n} = given.{n}" for n in method.arguments if n in problem.given_names]
        before, _, after = f"\n{body}".rpartition("\nreturn ")
        code = "\n".join([*givens, *before.splitlines()[1:], f"{part.name} = {after}"])
    else:
        call = ", ".join(f"given.{n}" if n in problem.given_names else n for n in method.arguments)
        definition = f"def work_out({arguments}):\n{textwrap.indent(body, '    ')}"
        code = f"{definition}\n\n\n{part.name} = work_out({call})"
    imports, helpers = _needed_by(node, module, lines)
    return "\n\n".join(filter(None, ["\n".join(imports), *helpers, code]))


def docstring_as_written(method: Method) -> str:
    """With its tabs, which Python turns into spaces in ``__doc__`` from version 3.13 on."""
    if not method.function.__doc__:
        return ""
    return ast.get_docstring(_source_of(method)[2], clean=False) or method.function.__doc__


def _source_of(method: Method) -> tuple[list[str], ast.Module, ast.FunctionDef]:
    code = method.function.__code__
    lines = linecache.getlines(code.co_filename)
    module = ast.parse("".join(lines))
    for node in ast.walk(module):
        if isinstance(node, ast.FunctionDef):
            first = node.decorator_list[0].lineno if node.decorator_list else node.lineno
            if first == code.co_firstlineno:
                return lines, module, node
    raise method.error("its source cannot be found. Declare it with def, in a file.")


def _names(nodes: list[ast.stmt], context: type[ast.expr_context]) -> Iterator[str]:
    for statement in nodes:
        for node in ast.walk(statement):
            if isinstance(node, ast.Name) and isinstance(node.ctx, context):
                yield node.id


def _can_stand_alone(statements: list[ast.stmt], problem: Problem) -> bool:
    """Whether the body can leave its function: one return, last, and no answer overwritten."""
    returns = [n for s in statements for n in ast.walk(s) if isinstance(n, ast.Return)]
    return returns == statements[-1:] and not {*_names(statements, ast.Store)} & {*problem.parts}


def _needed_by(
    function: ast.FunctionDef, module: ast.Module, lines: list[str]
) -> tuple[list[str], list[str]]:
    """The module's imports, and its constants and plain functions, that the function reaches."""

    def free(node: ast.stmt) -> set[str]:
        if not isinstance(node, ast.FunctionDef):
            return set(_names([node], ast.Load))
        local = {argument.arg for argument in node.args.args} | set(_names(node.body, ast.Store))
        annotations = [a.annotation for a in node.args.args] + [node.returns]
        used = [] if node is function else [ast.Expr(a) for a in annotations if a]
        return set(_names([*node.body, *used], ast.Load)) - local

    needed = free(function)
    helpers: list[ast.stmt] = []
    while found := [
        node
        for node in module.body
        if node not in helpers
        and (
            (isinstance(node, ast.FunctionDef) and not node.decorator_list and node.name in needed)
            or (isinstance(node, ast.Assign) and needed & set(_names([node], ast.Store)))
        )
    ]:
        helpers += found
        needed.update(*map(free, found))
    imports = []
    for node in module.body:
        if isinstance(node, ast.Import | ast.ImportFrom):
            node.names = [a for a in node.names if (a.asname or a.name.split(".")[0]) in needed]
            imports += [ast.unparse(node)] if node.names else []
    helpers.sort(key=lambda node: node.lineno)
    return imports, ["".join(lines[node.lineno - 1 : node.end_lineno]) for node in helpers]
