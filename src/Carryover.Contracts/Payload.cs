using System.Buffers;
using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Carryover.Contracts;

/// <summary>
/// The stored form of inputs and results: JSON under Brotli. Property names are part of the store's format, so a
/// stored type may gain properties with defaults, and must not rename any.
/// </summary>
internal static class Payload
{
    public static JsonSerializerOptions Json { get; } =
        new()
        {
            NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
            Converters = { new JsonStringEnumConverter(), new PackedFloats() },
        };

    /// <summary>Works out a type's form ahead of its first use.</summary>
    public static void WarmUp<T>()
    {
        Json.MakeReadOnly(populateMissingResolver: true);
        Json.GetTypeInfo(typeof(T));
    }

    public static byte[] Pack<T>(T value)
    {
        byte[] json = JsonSerializer.SerializeToUtf8Bytes(value, Json);
        using var room = MemoryPool<byte>.Shared.Rent(BrotliEncoder.GetMaxCompressedLength(json.Length));
        var packed = room.Memory.Span;
        return BrotliEncoder.TryCompress(json, packed, out int length, quality: 1, window: json.Length < 1024 ? 10 : 22)
            ? packed[..length].ToArray()
            : throw new InvalidOperationException("Compression failed.");
    }

    public static T Unpack<T>(byte[] packed)
    {
        // Fresh buffers of this size would set off a full collection for every few results.
        byte[] json = ArrayPool<byte>.Shared.Rent(packed.Length + 1);
        using var brotli = new BrotliStream(new MemoryStream(packed), CompressionMode.Decompress);
        int length = 0;
        while (brotli.Read(json.AsSpan(length)) is > 0 and var read)
        {
            length += read;
            json = length < json.Length ? json : Doubled(json);
        }

        var value = JsonSerializer.Deserialize<T>(json.AsSpan(0, length), Json);
        ArrayPool<byte>.Shared.Return(json);
        return value ?? throw new InvalidDataException("The store holds an empty record.");
    }

    private static byte[] Doubled(byte[] rented)
    {
        byte[] larger = ArrayPool<byte>.Shared.Rent((int)Math.Min(2L * rented.Length, Array.MaxLength));
        rented.CopyTo(larger, 0);
        ArrayPool<byte>.Shared.Return(rented);
        return larger;
    }

    /// <summary>Histories are millions of floats, which as little-endian base64 need no parsing.</summary>
    private sealed class PackedFloats : JsonConverter<float[]>
    {
        public override float[] Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            MemoryMarshal.Cast<byte, float>(reader.GetBytesFromBase64()).ToArray();

        public override void Write(Utf8JsonWriter writer, float[] value, JsonSerializerOptions options) =>
            writer.WriteBase64StringValue(MemoryMarshal.AsBytes(value.AsSpan()));
    }
}
