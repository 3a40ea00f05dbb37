"""Take values of the expected types out of parsed JSON or TOML, so that damage is a clear error.

Only `text` insists on its value. For the others, a missing one and null count as empty. They are
compiled because a reader calls them for each package and each dependency.
"""

from ...support.errors import InputError

Item = dict
# The most bytes of Python objects that a byte of text makes, as in [{},{},{}].
GROWTH = 30


def text(dict item not None, key, default=None):
    value = item.get(key)
    if type(value) is str and value:
        return value
    if value is not None and value != "":
        raise damaged(f"`{key}` is not text here")
    if default is None:
        raise damaged(f"`{key}` is missing or empty here")
    return default


def table(dict item not None, key):
    value = item.get(key)
    if value is not None and type(value) is not dict:
        raise damaged(f"`{key}` is not an object here")
    return value or {}


def texts(dict item not None, key):
    return _array(item, key, str, "texts")


def tables(dict item not None, key):
    return _array(item, key, dict, "objects")


def damaged(problem):
    return InputError(f"{problem}; correct it, or have the file made again")


def unknown_version(kind, version, known, hint):
    version = repr(str(version)[:40]).strip("'")
    return InputError(f"this is {kind} of version {version}, and reach reads {known}; {hint}")


cdef list _array(dict item, key, kind, str what):
    value = item.get(key)
    if value is None:
        return []
    if type(value) is list:
        for each in <list>value:
            if type(each) is not kind:
                break
        else:
            return value
    raise damaged(f"`{key!s:.100}` is not an array of {what} here")
