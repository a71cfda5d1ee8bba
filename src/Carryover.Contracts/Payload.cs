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

    public static byte[] Pack<T>(T value)
    {
        byte[] json = JsonSerializer.SerializeToUtf8Bytes(value, Json),
            packed = new byte[BrotliEncoder.GetMaxCompressedLength(json.Length)];
        return BrotliEncoder.TryCompress(json, packed, out int length, quality: 1, window: json.Length < 1024 ? 10 : 22)
            ? packed[..length]
            : throw new InvalidOperationException("Compression failed.");
    }

    public static T Unpack<T>(byte[] packed)
    {
        using var json = new MemoryStream();
        using var brotli = new BrotliStream(new MemoryStream(packed), CompressionMode.Decompress);
        brotli.CopyTo(json);
        return JsonSerializer.Deserialize<T>(json.GetBuffer().AsSpan(0, (int)json.Length), Json)
            ?? throw new InvalidDataException("The store holds an empty record.");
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
