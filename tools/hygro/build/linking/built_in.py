"""Names that belong to MicroPython."""

import array
import io

_TYPES = (str, bytes, bytearray, list, dict, set, tuple, int, float, OSError, array.array)
_OF_THE_BOARD = {
    "machine": """
        value on off init deinit irq feed datetime read_u16 read_uv scan start stop readfrom
        readfrom_into writeto writevto readfrom_mem readfrom_mem_into writeto_mem write_readinto
    """,
    "framebuf": "fill fill_rect rect pixel hline vline line ellipse poly text scroll blit",
    "files": """
        buffer open stat statvfs mkdir rmdir rename remove listdir ilistdir chdir getcwd
        mount umount
    """,
    "others": "register unregister modify poll ipoll send throw pend_throw name version",
}

# An attribute of one of these names may be MicroPython's, so it is never renamed or dropped.
BUILT_IN_ATTRIBUTES = frozenset(
    [name for kind in (*_TYPES, io.BytesIO, io.StringIO) for name in dir(kind)]
    + " ".join(_OF_THE_BOARD.values()).split()
)

# Names that stock MicroPython has in its flash, where they cost no RAM. On a port that lacks one,
# it only costs what any name does.
SPARE_NAMES = """
    BFINT8 BFINT16 BFINT32 BFUINT8 BFUINT16 BFUINT32 BF_LEN BF_POS BIG_ENDIAN LITTLE_ENDIAN FLOAT32
    FLOAT64 INT8 INT16 INT32 INT64 UINT8 UINT16 UINT32 UINT64 ARRAY NATIVE PTR VOID SHORT USHORT INT
    UINT LONG ULONG LONGLONG ULONGLONG GS2_HMSB GS4_HMSB GS8 MONO_HLSB MONO_HMSB MVLSB RGB565 EACCES
    EADDRINUSE EAGAIN EALREADY EBADF ECONNABORTED ECONNREFUSED ECONNRESET EHOSTUNREACH EINPROGRESS
    EINVAL EIO EISDIR ENOBUFS ENODEV ENOMEM ENOTCONN EOPNOTSUPP EPERM ETIMEDOUT POLLERR POLLHUP acos
    acosh asin asinh atan atan2 atanh ceil copysign cos cosh degrees erf erfc expm1 fabs factorial
    floor fmod gamma isclose isfinite isinf isnan lgamma log10 modf polar radians sin sinh tan tanh
    tau trunc getrandbits randint randrange uniform heapify heappop heappush addressof bytearray_at
    bytes_at sizeof hexlify unhexlify a2b_base64 calcsize errorcode sha1 sha256 digest aes encrypt
    decrypt deque popleft appendleft OrderedDict DeflateIO GZIP ZLIB RAW AUTO IOBase VfsFat VfsLfs2
    urandom dupterm mktime gmtime localtime ticks_cpu ticks_us time_ns mem8 mem16 bitstream
    heap_lock heap_unlock kbd_intr mem_info qstr_info stack_use opt_level schedule isenabled
""".split()
